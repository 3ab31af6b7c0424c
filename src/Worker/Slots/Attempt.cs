using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Worker.Slots;

/// <summary>A lease in a worker's hands, from when it is granted until its outcome is stored.</summary>
#pragma warning disable CA1001 // The source has no timer to free, and a heartbeat may revoke an attempt that has just ended.
internal sealed class Attempt(Lease lease, TimeProvider time)
#pragma warning restore CA1001
{
    private readonly long _granted = time.GetTimestamp();
    private readonly CancellationTokenSource _revoked = new();

    public Lease Lease { get; } = lease;

    public double Progress { get; set; }

    /// <summary>Fires when the scheduler no longer wants it.</summary>
    public CancellationToken Revoked => _revoked.Token;

    public void Revoke() => _ = _revoked.CancelAsync();

    public HeldRun Describe() =>
        new(Lease.RunId, Lease.Attempt, Lease.SweepId, Lease.Label, Progress, time.GetElapsedTime(_granted).TotalSeconds);

    public Outcome End(Ending ending, string? error = null) => new(Lease.RunId, Lease.Attempt, ending) { Error = error };
}
