using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using SpdBench.Contracts;
using SpdBench.Sweeps.Scheduling;
using SpdBench.Worker.Slots;

namespace SpdBench.Worker;

/// <summary>
/// A worker: its slots ask for leases, and its heartbeat keeps them. Making one starts the slots' processes, which warm up
/// meanwhile.
/// </summary>
public sealed partial class WorkerNode(WorkerSettings settings, TimeProvider time) : IDisposable
{
    /// <summary>A batch was leased on the guess that its runs are short. After this long, the rest go to other slots.</summary>
    private static readonly TimeSpan BatchPatience = TimeSpan.FromSeconds(2);

    /// <summary>How long a stopping worker tries to deliver its last outcomes.</summary>
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(8);

    private readonly ConcurrentDictionary<(string RunId, int Attempt), Attempt> _held = [];
    private readonly WorkerInfo _info = Machine.Declare(settings);
    private readonly Slot[] _slots = [.. Enumerable.Range(0, settings.Slots).Select(_ => new Slot(settings, time))];

    public WorkerInfo Info => _info;

    /// <summary>
    /// Works until <paramref name="stopping"/> fires, then checkpoints, hands back what is unfinished, and leaves.
    /// </summary>
    /// <param name="onlySweep">Take runs of this sweep alone.</param>
    public async Task RunAsync(IGrainFactory grains, ILogger logger, string? onlySweep, CancellationToken stopping)
    {
        var scheduler = grains.Scheduler();
        var link = new ServerLink(time, logger);
        var outbox = new Outbox(
            settings.OutboxFolder,
            scheduler,
            link,
            outcome => _held.TryRemove((outcome.RunId, outcome.Attempt), out _));
        using var files = new FileTransfer(settings, grains.Files(), link, logger);
        using var heart = new CancellationTokenSource();
        using var leaving = new CancellationTokenSource();
        var beating = Task.CompletedTask;
        var delivering = Task.CompletedTask;
        try
        {
            await outbox.RecoverAsync(stopping);
            await link.PersistAsync(() => scheduler.ReleaseAsync(Info.Id), stopping);
            beating = BeatAsync(scheduler, link, heart.Token);
            delivering = outbox.RunAsync(leaving.Token);
            var working = Task.WhenAll(_slots.Select(async slot =>
            {
                for (var crashes = 0; !stopping.IsCancellationRequested;)
                {
                    var leases = await link.PersistAsync(() => scheduler.LeaseAsync(Info.Id, onlySweep), stopping);
                    var crashed = await RunBatchAsync(slot, leases, files, outbox, logger, stopping);
                    if (crashed)
                    {
                        crashes++;
                    }
                    else if (leases.Length > 0)
                    {
                        crashes = 0;
                    }

                    await Task.Delay(RestAfter(crashes), time, stopping);
                }
            }));

            // The other two end early only by a fault, and a worker that cannot deliver must not go on holding leases.
            await await Task.WhenAny(working, beating, delivering);
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
        }

        outbox.Close();
        leaving.CancelAfter(Farewell);
        await delivering.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await heart.CancelAsync();
        await beating.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await link.PersistAsync(() => scheduler.ReleaseAsync(Info.Id), leaving.Token)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Dispose() => Array.ForEach(_slots, slot => slot.Dispose());

    /// <summary>A slot on a sick machine should not race through the queue.</summary>
    private static TimeSpan RestAfter(int crashes) =>
        TimeSpan.FromSeconds(crashes == 0 ? 0 : Math.Min(Math.Pow(2, crashes - 3), 30));

    /// <summary>True when its last run crashed in a way that may be this machine's fault.</summary>
    private async Task<bool> RunBatchAsync(
        Slot slot,
        Lease[] leases,
        FileTransfer files,
        Outbox outbox,
        ILogger logger,
        CancellationToken stopping)
    {
        var attempts = new Queue<Attempt>(leases.Select(lease => _held[(lease.RunId, lease.Attempt)] = new Attempt(lease, time)));
        var patience = attempts.Count > 1 ? Task.Delay(BatchPatience, time, stopping) : Task.CompletedTask;
        void HandBackTheRest()
        {
            while (attempts.TryDequeue(out var waiting))
            {
                outbox.Post(waiting.End(Ending.HandedBack));
            }
        }

        while (attempts.TryDequeue(out var attempt))
        {
            var running = slot.RunAsync(attempt, files, stopping);
            if (await Task.WhenAny(patience, running) == patience)
            {
                HandBackTheRest();
            }

            var outcome = await running;
            outbox.Post(outcome);
            var level = outcome switch
            {
                { Ending: Ending.Crashed } => LogLevel.Warning,
                { Error: null } => LogLevel.Debug,
                _ => LogLevel.Information,
            };
            LogEnded(logger, level, outcome.RunId, attempt.Lease.Label, outcome.Ending, outcome.Error);
            if (outcome.Ending == Ending.Crashed)
            {
                HandBackTheRest();
                return !outcome.CandidateFailed;
            }
        }

        return false;
    }

    private async Task BeatAsync(IScheduler scheduler, ServerLink link, CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(Cluster.HeartbeatPeriod, time);
        do
        {
            // A call to a dead server hangs until its time-out, by when a new scheduler would have given up on these leases.
            var unwanted = await link.PersistAsync(
                () => scheduler.HeartbeatAsync(Info, [.. _held.Values.Select(attempt => attempt.Describe())])
                    .WaitAsync(Cluster.HeartbeatPeriod * 2, time),
                cancellation);
            Array.ForEach(unwanted, run => _held.GetValueOrDefault((run.RunId, run.Attempt))?.Revoke());
        }
        while (await timer.WaitForNextTickAsync(cancellation));
    }

    [LoggerMessage(Message = "Run {RunId} ({Label}): {Ending} {Error}")]
    private static partial void LogEnded(
        ILogger logger, LogLevel level, string runId, string label, Ending ending, string? error);
}
