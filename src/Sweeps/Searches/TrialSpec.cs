namespace SpdBench.Sweeps.Searches;

/// <summary>
/// What makes a run a trial: it is scored on a part of the outer fold's training or validation samples.
/// </summary>
/// <param name="SplitSeed">Gives the outer folds. The run's own seed is the search's, and only trains.</param>
/// <param name="Folds">As in the sweep file's <c>search</c>.</param>
/// <param name="Groups">As in the sweep file's <c>search</c>.</param>
/// <param name="InnerFold">From 0.</param>
/// <param name="StopAfter">
/// The epoch after which training stops and leaves a checkpoint; null to train to the end.
/// </param>
public sealed record TrialSpec(long SplitSeed, int? Folds, string Groups, int InnerFold, int? StopAfter);
