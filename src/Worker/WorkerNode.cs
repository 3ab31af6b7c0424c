using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using SpdBench.Contracts;
using SpdBench.Contracts.Transfer;
using SpdBench.Sweeps.Scheduling;
using SpdBench.Worker.Hosting;
using SpdBench.Worker.Results;
using SpdBench.Worker.Slots;

namespace SpdBench.Worker;

/// <summary>
/// A worker: its slots ask for leases, and its heartbeat keeps them. Making one starts the slots' processes, which warm up
/// meanwhile.
/// </summary>
public sealed partial class WorkerNode(WorkerSettings settings, TimeProvider time) : IDisposable
{
    /// <summary>
    /// How long a stopping worker tries to deliver its last small outcomes. They stay on disk if it cannot.
    /// </summary>
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(8);

    private readonly ConcurrentDictionary<(string RunId, int Attempt), Attempt> _held = [];
    private readonly WorkerInfo _info = Machine.Declare(settings);
    private readonly Slot[] _slots = [.. Enumerable.Range(0, settings.Slots).Select(_ => new Slot(settings, time))];

    public WorkerInfo Info => _info;

    /// <summary>Whether it left by itself, for want of work.</summary>
    public bool LeftIdle { get; private set; }

    /// <summary>Whether it was stopped while there was still work for it.</summary>
    public bool LeftWork { get; private set; }

    /// <summary>
    /// The most that stopping may take, which leaves the process a moment to end within its grace period.
    /// </summary>
    internal TimeSpan StopTime => GraceLess(seconds: 1, share: 0.05);

    /// <summary>
    /// Works until <paramref name="stopping"/> fires or it has been idle for long enough, then checkpoints,
    /// hands back what is unfinished, and leaves.
    /// </summary>
    /// <param name="services">Of a host that has a silo or a cluster client.</param>
    /// <param name="onlySweep">Take runs of this sweep alone.</param>
    public async Task RunAsync(IServiceProvider services, string? onlySweep, CancellationToken stopping)
    {
        var logger = services.GetRequiredService<ILogger<WorkerNode>>();
        var links = Link(services, logger);
        var outbox = new Outbox(
            new OutboxFolder(settings.OutboxFolder),
            links,
            outcome => _held.TryRemove((outcome.RunId, outcome.Attempt), out _));
        using var files = new FileTransfer(settings, links, time, logger);
        using var desk = new LeaseDesk(Info.Id, onlySweep, links);
        var loop = new SlotLoop(desk, files, outbox, _held, time, logger);

        using var quitting = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        using var overdue = new CancellationTokenSource();
        using var leaving = new CancellationTokenSource();
        using var alive = new CancellationTokenSource();
        var wasBusy = false;
        using var countdown = quitting.Token.Register(() =>
        {
            // A result that is not delivered is work, and one that is may bring a search's next trials.
            wasBusy = !_held.IsEmpty || outbox.HasLargeResults;
            overdue.CancelAfter(GraceLess(seconds: 5, share: 0.25));
            leaving.CancelAfter(GraceLess(seconds: 2, share: 0.1));
        });

        var watching = Task.WhenAll(WatchIdlenessAsync(loop, quitting, logger), GuardMemoryAsync(logger, alive.Token));
        var beating = Task.CompletedTask;
        var delivering = Task.CompletedTask;
        try
        {
            await outbox.RecoverAsync(quitting.Token);
            await links.Control.PersistAsync(() => links.Scheduler.ReleaseAsync(Info.Id), quitting.Token);
            beating = BeatAsync(links, alive.Token);
            delivering = outbox.RunAsync(leaving.Token);
            var working = Task.WhenAll(_slots.Select(slot => loop.RunAsync(slot, new(quitting.Token, overdue.Token))));

            // The other two end early only by a fault, and a worker that cannot deliver must not go on holding leases.
            await await Task.WhenAny(working, beating, delivering);
        }
        catch (OperationCanceledException) when (quitting.IsCancellationRequested)
        {
        }

        LeftWork = !LeftIdle && (wasBusy || loop.WasInterrupted || desk.FoundWork);
        outbox.Close();
        using var farewell = new CancellationTokenSource(outbox.HasLargeResults ? Timeout.InfiniteTimeSpan : Farewell);
        using var hurry = farewell.Token.Register(leaving.Cancel);
        await delivering.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await alive.CancelAsync();
        await Task.WhenAll(beating, watching).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await links.Control.PersistAsync(() => links.Scheduler.ReleaseAsync(Info.Id), leaving.Token)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Dispose() => Array.ForEach(_slots, slot => slot.Dispose());

    /// <summary>The grace period less some seconds, or less a share of it if it is short.</summary>
    private TimeSpan GraceLess(double seconds, double share) =>
        settings.Grace - TimeSpan.FromSeconds(Math.Min(seconds, share * settings.Grace.TotalSeconds));

    private WorkerLinks Link(IServiceProvider services, ILogger logger)
    {
        var grains = services.GetRequiredService<IGrainFactory>();
        var gateways = services.GetService<Gateways>();
        return new(
            grains.Scheduler(),
            grains.Files(),
            services.GetRequiredService<IFileServer>(),
            new ServerLink("The server", time, logger, () => gateways?.Problems),
            new ServerLink("The file store", time, logger));
    }

    private Task GuardMemoryAsync(ILogger logger, CancellationToken cancellation) =>
        (settings.MemoryLimitBytes ?? ProcessMemory.ContainerLimit()) is { } limit
            ? new MemoryGuard(limit, _slots, time, logger).RunAsync(cancellation)
            : Task.CompletedTask;

    /// <summary>A run counts as work until its result has been delivered.</summary>
    private async Task WatchIdlenessAsync(SlotLoop loop, CancellationTokenSource quitting, ILogger logger)
    {
        if (settings.IdleExit is not { } patience)
        {
            return;
        }

        while (!_held.IsEmpty || time.GetElapsedTime(loop.LastBusy) < patience)
        {
            await Task.Delay(TimeSpan.FromSeconds(0.25), time, quitting.Token);
        }

        LogIdle(logger, patience.TotalSeconds);
        LeftIdle = true;
        await quitting.CancelAsync();
    }

    private async Task BeatAsync(WorkerLinks links, CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(Cluster.HeartbeatPeriod, time);
        do
        {
            // A call to a dead server hangs until its time-out, by when a new scheduler would have given up on these leases.
            var unwanted = await links.Control.PersistAsync(
                () => links.Scheduler.HeartbeatAsync(Info, [.. _held.Values.Select(attempt => attempt.Describe())])
                    .WaitAsync(Cluster.HeartbeatPeriod * 2, time),
                cancellation);
            Array.ForEach(unwanted, run => _held.GetValueOrDefault((run.RunId, run.Attempt))?.Revoke());
        }
        while (await timer.WaitForNextTickAsync(cancellation));
    }

    [LoggerMessage(LogLevel.Information, "Leaving after {Seconds} s without work")]
    private static partial void LogIdle(ILogger logger, double seconds);
}
