using SpdBench.Sweeps.Plans;

namespace SpdBench.Sweeps.Searches;

/// <summary>All that decides the search of one training set.</summary>
/// <param name="Start">Its report before the first trial.</param>
/// <param name="Job">The configuration, before a candidate changes it.</param>
/// <param name="Split">The identity of the outer fold's rows.</param>
/// <param name="InnerSplits">The identity of each inner fold's rows.</param>
public sealed record PlannedSearch(SearchReport Start, JobSpec Job, string Split, IReadOnlyList<string> InnerSplits)
{
    /// <summary>Halving's budgets, the last being the pipeline's own value; empty without halving.</summary>
    public IReadOnlyList<int> Budgets { get; init; } = [];

    /// <summary>
    /// Whether the budgets are a network's epochs, so that a promoted trial goes on from its checkpoint.
    /// </summary>
    public bool Continues { get; init; }

    /// <summary>The most that its trials can take.</summary>
    public required SearchCost Cost { get; init; }
}

/// <param name="Budget">Halving's resource, summed over the runs; null without halving.</param>
public sealed record SearchCost(int Trials, int Runs, long? Budget);

/// <summary>The most that the searches of one configuration can take together, their winners' runs left out.</summary>
/// <param name="Searches">One for each different training set.</param>
/// <param name="Resource">What <paramref name="Budget"/> counts, such as <c>spdnet.epochs</c>.</param>
public sealed record SearchPreview(
    string Dataset, string Config, int Searches, int Trials, int Runs, string? Resource, long? Budget)
{
    public static IReadOnlyList<SearchPreview> Of(IEnumerable<PlannedSearch> searches) =>
    [
        .. searches.GroupBy(search => (search.Start.Dataset, search.Start.Config)).Select(group => new SearchPreview(
            group.Key.Dataset,
            group.Key.Config,
            group.Count(),
            group.Sum(search => search.Cost.Trials),
            group.Sum(search => search.Cost.Runs),
            (string?)group.First().Start.Settings["halving"]?["resource"],
            group.First().Cost.Budget is null ? null : group.Sum(search => search.Cost.Budget))),
    ];
}
