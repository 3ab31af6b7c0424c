using Microsoft.Extensions.Logging;

namespace SpdBench.Worker.Slots;

/// <summary>
/// Stops a slot before the worker as a whole runs out of memory, when cgroup v2 or a batch scheduler would kill all of
/// it. Slots may borrow each other's shares while there is room; when there is none, the one furthest over its share
/// goes.
/// </summary>
internal sealed partial class MemoryGuard(long limit, IReadOnlyList<Slot> slots, TimeProvider time, ILogger logger)
{
    /// <summary>The rest is for the kernel, and for what a slot takes between two looks.</summary>
    private const double UsableShare = 0.85;

    private static readonly TimeSpan CalmPeriod = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan WatchfulPeriod = TimeSpan.FromMilliseconds(50);

    public async Task RunAsync(CancellationToken cancellation)
    {
        while (true)
        {
            await Task.Delay(Check() > limit / 2 ? WatchfulPeriod : CalmPeriod, time, cancellation);
        }
    }

    /// <summary>Gives the memory in use.</summary>
    private long Check()
    {
        var uses = slots.Select(slot => (slot.Process, slot.ReservedBytes))
            .Where(slot => slot.Process is { IsBeingStopped: false })
            .Select(slot => new Use(slot.Process!, ProcessMemory.OfTree(slot.Process!.Id), slot.ReservedBytes))
            .ToList();
        var room = (long)(limit * UsableShare) - ProcessMemory.Of(Environment.ProcessId);
        var used = uses.Sum(use => use.Bytes);
        long ShareOf(Use use) => use.Reserved > 0 ? use.Reserved : Math.Max(0, room) / slots.Count;
        if (used > room && uses.MaxBy(use => use.Bytes - ShareOf(use)) is { } greediest)
        {
            var cause = $"The run was stopped when it took {greediest.Bytes / 1e6:N0} MB of memory: its share is "
                + $"{ShareOf(greediest) / 1e6:N0} MB, and the worker was near its limit of {limit / 1e6:N0} MB. "
                + "Give the worker fewer slots, or the sweep 'resources: {memory: …}'.";
            LogStopped(greediest.Bytes, limit);
            greediest.Process.Kill(cause);
        }

        return used;
    }

    [LoggerMessage(LogLevel.Warning, "Stopping a slot that takes {Bytes} bytes, to keep the worker under {Limit}")]
    private partial void LogStopped(long bytes, long limit);

    private sealed record Use(SlotProcess Process, long Bytes, long Reserved);
}
