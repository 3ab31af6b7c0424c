using SpdBench.Sweeps.Comparisons;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Sweeps.Leaderboards;

/// <summary>What the interval of a mean is over. The protocol decides it, so a whole leaderboard has one.</summary>
/// <param name="Over">Runs stand for seeds on one split.</param>
/// <param name="Overlap">For folds, the size of a test set over its training set's; otherwise 0.</param>
internal sealed record Noise(Spread Over, double Overlap)
{
    public string UnitName { get; init; } = "subject";

    public string Explanation => Over switch
    {
        Spread.Subjects => $"Intervals are over the {UnitName}s.",
        Spread.Folds => "Intervals are over the splits, with Nadeau and Bengio's correction for shared training data.",
        _ => "Intervals are over the seeds alone: they do not allow for another choice of test samples.",
    };

    public static Noise Of(OutlineDataset dataset, ReportRow row, RowScores scores)
    {
        if (row is { Over: Spread.Subjects, N: > 1 })
        {
            return new(Spread.Subjects, 0) { UnitName = row.UnitName };
        }

        var folds = scores.Observations.DistinctBy(each => each.Fold).Count();
        return !row.Pooled && (folds > 1 || dataset.SplitFollowsSeed)
            ? new(Spread.Folds, ScorePairing.Overlap(dataset, folds))
            : new(Spread.Runs, 0);
    }

    public Interval? IntervalOf(OutlineDataset dataset, ReportRow row, RowScores scores)
    {
        double[] values = Over switch
        {
            Spread.Subjects => [.. row.Values],

            // Seeds that test on the same samples are averaged first.
            Spread.Folds when !dataset.SplitFollowsSeed => [.. scores.MeansByName().Values],
            Spread.Folds => [.. scores.Observations.Select(each => each.Score)],
            _ => scores.SeedsRepeat ? [] : scores.SeedMeans(),
        };
        return values.Length < 2 ? null : Around(row.Metric, Summary.Of(values) with { Mean = row.Mean!.Value });
    }

    /// <summary>Null unless the paper's ± is over the same things.</summary>
    public Interval? IntervalOf(PaperCell cell) => cell is { Std: { } std, N: > 1 and { } n } && cell.SpreadOver == Over
        ? Around(cell.Metric, new(cell.Mean, std, n))
        : null;

    private Interval? Around(string metric, Summary values)
    {
        if (values.Std <= 1e-12 * Math.Abs(values.Mean))
        {
            return null;
        }

        var interval = Interval.OfSplits(values, Overlap);
        var lowest = metric is "r2" or "kappa" ? double.NegativeInfinity : 0;
        var highest = ScoreMetric.HigherIsBetter(metric) ? 1 : double.PositiveInfinity;
        return new(Math.Max(interval.Low, lowest), Math.Min(interval.High, highest));
    }
}
