using System.Runtime.InteropServices;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Sweeps.Reports;

/// <summary>A score of one run, or of one seed's pooled predictions.</summary>
internal readonly record struct Observation(long Seed, string? Fold, string? Unit, double Score);

/// <summary>The scores behind one row of a report, and the ways in which they are averaged.</summary>
/// <param name="openSeeds">The seeds that have a run without a result.</param>
/// <param name="seedsRepeat">Whether there are several seeds, and all gave the same predictions.</param>
internal sealed class RowScores(IReadOnlyList<Observation> observations, IReadOnlySet<long> openSeeds, bool seedsRepeat)
{
    public IReadOnlyList<Observation> Observations => observations;

    public bool SeedsRepeat => seedsRepeat;

    public int Seeds => observations.DistinctBy(each => each.Seed).Count();

    public bool HasFolds => observations.Any(each => each.Fold != observations[0].Fold);

    /// <summary>A row's n values: each score, or each subject's mean.</summary>
    public double[] Values() => observations is [{ Unit: not null }, ..]
        ? [.. Means(observations.Select(each => (each.Unit ?? "", each.Score))).Values]
        : [.. observations.Select(each => each.Score)];

    /// <summary>The mean of each subject, or else of each fold.</summary>
    public Dictionary<string, double> MeansByName() => Means(observations.Select(each => (NameOf(each), each.Score)));

    /// <summary>The overall mean that each seed would have given alone, for the seeds whose runs all succeeded.</summary>
    public double[] SeedMeans()
    {
        var complete = observations.Where(each => !openSeeds.Contains(each.Seed));
        var ofUnits = Means(complete.Select(each => ((each.Seed, each.Unit), each.Score)));
        return [.. Means(ofUnits.Select(mean => (mean.Key.Seed, mean.Value))).Values];
    }

    /// <summary>Seeds that draw other folds do change something, even if the scores come out the same.</summary>
    public RowScores On(OutlineDataset dataset) =>
        seedsRepeat && dataset.SplitFollowsSeed ? new(observations, openSeeds, seedsRepeat: false) : this;

    /// <summary>The scores of the first seed alone.</summary>
    public RowScores FirstSeed() =>
        new([.. observations.Where(each => each.Seed == observations[0].Seed)], openSeeds, seedsRepeat: false);

    /// <summary>How much one subject's or fold's score varies from seed to seed, on average.</summary>
    public double VarianceOverSeeds() => Means(observations.Select(each => ((Name: NameOf(each), each.Seed), each.Score)))
        .GroupBy(mean => mean.Key.Name, mean => mean.Value)
        .Average(means => Math.Pow(Summary.Of([.. means]).Std, 2));

    private static string NameOf(Observation each) => each.Unit ?? each.Fold ?? "";

    private static Dictionary<TKey, double> Means<TKey>(IEnumerable<(TKey Key, double Value)> values)
        where TKey : notnull
    {
        var sums = new Dictionary<TKey, (double Sum, int Count)>();
        foreach (var (key, value) in values)
        {
            ref var total = ref CollectionsMarshal.GetValueRefOrAddDefault(sums, key, out _);
            total = (total.Sum + value, total.Count + 1);
        }

        return sums.ToDictionary(total => total.Key, total => total.Value.Sum / total.Value.Count);
    }
}
