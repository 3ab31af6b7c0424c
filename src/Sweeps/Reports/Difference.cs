using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Sweeps.Reports;

/// <summary>Our mean less the paper's.</summary>
/// <param name="Basis">How the interval was found, or why there is none.</param>
internal sealed record Difference(double Value, Interval? Interval, string Basis)
{
    public static Difference Of(RunGroup runs, Summary ours, PaperCell paper)
    {
        var value = ours.Mean - paper.Mean;
        if (paper.SpreadOver != Spread.Runs)
        {
            return Paired(runs, paper) ?? OverSeeds(runs, paper, value);
        }

        return (ours.N, paper) switch
        {
            (1, _) => new(value, null, "one run gives no interval"),
            (_, { Std: { } std, N: > 1 and var n }) => new(value, Interval.Welch(ours, new(paper.Mean, std, n)), "Welch's"),
            _ => new(value, Interval.AgainstDraw(ours, paper.Mean), "the paper's figure taken as one run, for want of its spread or its n"),
        };
    }

    private static Difference? Paired(RunGroup runs, PaperCell paper)
    {
        double[] differences = paper.Folds is not { } published ? [] :
            [.. runs.MeansBy(paper.Metric, run => run.Unit ?? run.Fold ?? "").Where(fold => published.ContainsKey(fold.Key)).Select(fold => fold.Value - published[fold.Key])];
        if (differences.Length < 2)
        {
            return null;
        }

        var pairs = Summary.Of(differences);
        var count = pairs.N == paper.Folds!.Count ? $"{pairs.N}" : $"{pairs.N} of {paper.Folds.Count}";
        return new(pairs.Mean, Interval.OfMean(pairs), $"paired over {count} {paper.SpreadOver.ToString().ToLowerInvariant()}");
    }

    /// <summary>The paper's ± is over the same subjects or folds as ours, and so is not noise; only the seeds are.</summary>
    private static Difference OverSeeds(RunGroup runs, PaperCell paper, double value)
    {
        var seeds = runs.SeedMeans(paper.Metric);
        return seeds.Length < 2
            ? new(value, null, $"the paper's spread is over {paper.SpreadOver.ToString().ToLowerInvariant()}, so an interval needs two complete seeds or more")
            : new(value, Interval.AgainstDraw(Summary.Of(seeds) with { Mean = paper.Mean + value }, paper.Mean), $"from the spread of {seeds.Length} seeds");
    }
}
