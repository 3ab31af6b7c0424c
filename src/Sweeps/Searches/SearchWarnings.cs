namespace SpdBench.Sweeps.Searches;

/// <summary>Says, once for each configuration, which candidates its searches passed over.</summary>
public static class SearchWarnings
{
    private const int MaxConfigs = 20;

    public static IEnumerable<string> Of(IEnumerable<SearchReport> searches) => searches
        .Where(search => !search.Finished || search.BestTrial is not null)
        .GroupBy(search => (search.Dataset, search.Config))
        .Where(group => group.Any(search => search.Trials.Any(trial => trial.Error is not null)))
        .Take(MaxConfigs)
        .Select(group => $"{group.Key.Dataset}, {group.Key.Config}: {Describe([.. group])}");

    private static string Describe(List<SearchReport> searches)
    {
        var trials = searches.SelectMany(search => search.Trials).ToList();
        var failed = trials.FindAll(trial => trial.Error is not null);
        var fallback = searches.Exists(HasFallenBack)
            ? " Every candidate that halving promoted furthest failed, so a winner was chosen on a smaller budget."
            : "";
        return $"{failed.Count:N0} of {trials.Count:N0} candidates failed and were passed over.{fallback} "
            + $"The first, {failed[0].Text}: {failed[0].Error}";
    }

    private static bool HasFallenBack(SearchReport search) => search is { Finished: true, Leader: { } best }
        && search.Trials.Any(trial => trial.Rungs.Count > best.Rungs.Count);
}
