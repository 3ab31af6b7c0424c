using Orleans.Concurrency;
using SpdBench.Contracts;
using SpdBench.Silo.Scheduling;
using SpdBench.Silo.Searches;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Silo;

/// <summary>
/// Gives the <see cref="Dispatcher"/> an address, a clock and one thread. Reentrant, so that heartbeats never wait for the
/// database.
/// </summary>
[Reentrant]
[KeepAlive]
internal sealed class SchedulerGrain(Dispatcher dispatcher, ReleaseCheck releases, SearchKeeper searches) : Grain, IScheduler
{
    private static readonly TimeSpan TickPeriod = TimeSpan.FromSeconds(1);

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        this.RegisterGrainTimer(WakeAsync, new GrainTimerCreationOptions(TimeSpan.Zero, TickPeriod) { Interleave = true });
        return Task.CompletedTask;
    }

    public Task<HeldRun[]> HeartbeatAsync(WorkerInfo worker, HeldRun[] held)
    {
        releases.Admit(worker);
        return dispatcher.HeartbeatAsync(worker, held);
    }

    public Task<Lease[]> LeaseAsync(string workerId, string? onlySweep)
    {
        releases.Admit(workerId);
        return dispatcher.LeaseAsync(workerId, onlySweep);
    }

    public Task ReportAsync(Outcome[] outcomes) => dispatcher.ReportAsync(outcomes);

    public Task ReleaseAsync(string workerId) => dispatcher.ReleaseAsync(workerId);

    public Task<WorkerStatus[]> WorkersAsync() => Task.FromResult(dispatcher.Workers());

    public Task WakeAsync()
    {
        dispatcher.TickAsync().Ignore();
        searches.Wake();
        return Task.CompletedTask;
    }
}
