using SpdBench.Sweeps.Scheduling;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Sweeps.Plans;

/// <summary>A sweep expanded into runs, ready to be queued.</summary>
public sealed record SweepPlan(SweepOutline Outline, IReadOnlyList<PlannedRun> Runs)
{
    public Needs Needs { get; init; } = new();

    public int Priority { get; init; }

    public IReadOnlyList<PlannedSearch> Searches { get; init; } = [];
}

/// <param name="Id">The run's identity.</param>
/// <param name="Metric">The headline metric.</param>
public sealed record PlannedRun(
    string Id,
    PlannedJob Job,
    string Dataset,
    string Config,
    string Metric,
    long Seed,
    string? Fold = null,
    string? Unit = null,
    bool HeldOut = false)
{
    /// <summary>The place in <see cref="SweepPlan.Searches"/> of the search whose winner will stand here.</summary>
    public int? Search { get; init; }

    /// <summary>Whether it ends with a checkpoint that a later run may go on from.</summary>
    public bool KeepsCheckpoint { get; init; }
}

/// <summary>A <see cref="JobSpec"/> as it is stored, written once for all its runs.</summary>
public sealed record PlannedJob(string Id, string Json)
{
    public static PlannedJob Of(JobSpec spec)
    {
        var json = Sweeps.Json.Write(spec);
        return new(Identity.Of(json), json);
    }
}
