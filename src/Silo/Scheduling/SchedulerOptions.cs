namespace SpdBench.Silo.Scheduling;

public sealed record SchedulerOptions
{
    /// <summary>How long a lease lasts without a heartbeat. A dead worker's runs are queued again after this.</summary>
    public TimeSpan LeaseTimeout { get; init; } = TimeSpan.FromSeconds(20);

    /// <summary>How long an idle slot's request is kept open. A third of a worker's time-out for a call.</summary>
    public TimeSpan IdleWait { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>
    /// Runs known to be short are leased together, up to this much work, so that a slot does not wait on the database for each.
    /// </summary>
    public double BatchSeconds { get; init; } = 0.25;

    public int MaxBatch { get; init; } = 64;
}
