namespace SpdBench.Sweeps.Searches;

/// <summary>Says, once for each configuration, what its searches passed over or could not tell apart.</summary>
public static class SearchWarnings
{
    private const int MaxConfigs = 20;

    public static IEnumerable<string> Of(IEnumerable<SearchReport> searches) => Failures(searches).Concat(Ties(searches));

    private static IEnumerable<string> Ties(IEnumerable<SearchReport> searches) => searches
        .GroupBy(search => (search.Dataset, search.Config))
        .Select(group => (group.Key.Dataset, group.Key.Config, Tied: group.Count(IsTied), All: group.Count()))
        .Where(config => config.Tied > 0)
        .Take(MaxConfigs)
        .Select(config => $"{config.Dataset}, {config.Config}: in {config.Tied:N0} of {config.All:N0} searches "
            + "every candidate scored the same, so the first was taken.");

    /// <summary>A perfect score for all leaves nothing to choose.</summary>
    private static bool IsTied(SearchReport search)
    {
        var scores = search.Trials.SelectMany(trial => trial.Rungs).Select(rung => rung.Score).OfType<double>().ToList();
        return search.Finished
            && search.Trials.Count(trial => trial.Score is not null) > 1
            && scores.TrueForAll(score => score == scores[0])
            && scores[0] != (Metrics.ScoreMetric.HigherIsBetter(search.Metric) ? 1 : 0);
    }

    private static IEnumerable<string> Failures(IEnumerable<SearchReport> searches) => searches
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
