namespace SpdBench.Sweeps.Scheduling;

/// <summary>The right to make one attempt at a run, for as long as heartbeats name it.</summary>
/// <param name="Job">A <see cref="Plans.JobSpec"/> as JSON.</param>
public sealed record Lease(string RunId, int Attempt, string SweepId, string Label, string Job, long Seed, string? Fold)
{
    public double? TimeLimitSeconds { get; init; }

    /// <inheritdoc cref="Needs.Cpus"/>
    public int Cpus { get; init; } = 1;

    /// <inheritdoc cref="Needs.MemoryBytes"/>
    public long MemoryBytes { get; init; }

    /// <inheritdoc cref="Needs.DemandsGpu"/>
    public bool DemandsGpu { get; init; }

    /// <summary>The hash of the state that an earlier attempt saved.</summary>
    public string? Checkpoint { get; init; }
}
