using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Contracts;

/// <summary>The cluster's one scheduler. Every call may be repeated.</summary>
[Alias("scheduler")]
public interface IScheduler : IGrainWithIntegerKey
{
    /// <summary>Declares a worker and renews its leases. Gives the runs that it should stop.</summary>
    [Alias("heartbeat")]
    Task<HeldRun[]> HeartbeatAsync(WorkerInfo worker, HeldRun[] held);

    /// <summary>Work for one slot: one run, or several very short ones. Waits a few seconds for some, then gives none.</summary>
    /// <param name="onlySweep">Take runs of this sweep alone.</param>
    [Alias("lease")]
    Task<Lease[]> LeaseAsync(string workerId, string? onlySweep);

    /// <summary>Returns once the outcomes are in the database.</summary>
    [Alias("report")]
    Task ReportAsync(Outcome[] outcomes);

    /// <summary>Forgets a worker that has stopped, and queues again whatever it held.</summary>
    [Alias("release")]
    Task ReleaseAsync(string workerId);

    [Alias("workers")]
    Task<WorkerStatus[]> WorkersAsync();

    /// <summary>Looks at the database now. Only a hint: it does so every second anyway.</summary>
    [Alias("wake")]
    Task WakeAsync();
}
