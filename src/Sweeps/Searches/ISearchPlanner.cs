using SpdBench.Sweeps.Plans;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Sweeps.Searches;

/// <summary>The choices of a search, behind an interface so that the grains need not depend on the models.</summary>
public interface ISearchPlanner
{
    /// <summary>
    /// What follows from the results so far. It keeps nothing, and the trials and the winner that its steps lead to
    /// depend neither on when it is called nor on the order in which runs end.
    /// </summary>
    /// <param name="ended">By run id.</param>
    SearchStep Advance(PlannedSearch search, SearchReport before, IReadOnlyDictionary<string, TrialResult> ended);
}

/// <summary>How a trial's run ended. One that succeeded has no score where the metric is not defined.</summary>
public sealed record TrialResult(double? Score, string? Error)
{
    /// <summary>Given in a pooled search, while its rung has no score.</summary>
    public TestPredictions? Predictions { get; init; }
}

/// <param name="Runs">To be queued.</param>
/// <param name="Spent">Runs whose checkpoints no later rung will go on from.</param>
public sealed record SearchStep(SearchReport Report, IReadOnlyList<TrialRun> Runs, IReadOnlySet<string> Spent)
{
    /// <summary>Null until the search has finished.</summary>
    public SearchDecision? Decision { get; init; }
}

/// <param name="After">The run whose checkpoint it goes on from.</param>
public sealed record TrialRun(PlannedRun Run, int Trial, string? After);

/// <param name="Runs">The winner's run for each seed.</param>
/// <param name="Error">Why there is no winner. The runs are then the placeholders that waited for one.</param>
public sealed record SearchDecision(IReadOnlyList<PlannedRun> Runs, string? Error = null);
