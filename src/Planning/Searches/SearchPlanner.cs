using SpdBench.Sweeps.Searches;

namespace SpdBench.Planning.Searches;

/// <inheritdoc/>
public sealed class SearchPlanner : ISearchPlanner
{
    public SearchStep Advance(
        PlannedSearch search, SearchReport before, IReadOnlyDictionary<string, TrialResult> ended) =>
        new SearchRound(search, before, ended).Take();
}
