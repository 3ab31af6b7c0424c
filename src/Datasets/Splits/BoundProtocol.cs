using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Splits;

/// <summary>A protocol with all that it takes from the samples' values, so that a worker splits as the planner did.</summary>
/// <param name="Together">The sets of rows that <c>keep_together</c> holds on one side; null if there are none.</param>
/// <param name="TimeOrder">For <c>time_kfold</c>, each row's place in time; null if the rows are in that order.</param>
internal sealed record BoundProtocol(Protocol Protocol, IReadOnlyList<int[]>? Together = null, int[]? TimeOrder = null)
{
    public Splitting Split(SampleLabels labels, uint seed) => new Splitter(this, seed).Split(labels);
}
