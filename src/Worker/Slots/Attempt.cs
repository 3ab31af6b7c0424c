using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Worker.Slots;

/// <summary>A lease in a worker's hands, from when it is granted until its outcome is stored.</summary>
internal sealed class Attempt(Lease lease, TimeProvider time)
{
    private readonly long _granted = time.GetTimestamp();
    private readonly TaskCompletionSource _revoked = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Lease Lease { get; } = lease;

    public double Progress { get; set; }

    /// <summary>Completes when the scheduler no longer wants it.</summary>
    public Task Revoked => _revoked.Task;

    public void Revoke() => _revoked.TrySetResult();

    public HeldRun Describe() => new(Lease.RunId, Lease.Attempt, Lease.SweepId, Lease.Label, Progress, time.GetElapsedTime(_granted).TotalSeconds);

    public Outcome End(Ending ending, string? error = null) => new(Lease.RunId, Lease.Attempt, ending) { Error = error };
}
