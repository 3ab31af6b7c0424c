using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Sweeps.Reports;

/// <summary>Our mean less the paper's.</summary>
/// <param name="Basis">How the interval was found, or why there is none.</param>
internal sealed record Difference(double Value, Interval? Interval, string Basis)
{
    private const string SameSeeds = "the seeds all gave the same score, and so say nothing of its noise";

    /// <summary>Stands for an n that the paper does not give. A ± is seldom over fewer, and any more would narrow the interval.</summary>
    private const int FewestRuns = 3;

    /// <summary>The seeds that the interval rests on.</summary>
    public int Seeds { get; private init; }

    /// <summary>
    /// The interval that so many seeds would give, if means and spreads stayed as they are; null if that cannot be
    /// told.
    /// </summary>
    public Func<int, Interval>? Forecast { get; private init; }

    /// <summary>
    /// Whether it rests on seeds that change nothing. It may then show a difference, but never the lack of one.
    /// </summary>
    public bool SeedsRepeat { get; private init; }

    /// <summary>How many of the paper's subjects or folds have no score of ours to be paired with.</summary>
    public int Unpaired { get; private init; }

    /// <summary>Null while there is no score.</summary>
    public static Difference? Of(RowScores scores, PaperCell paper)
    {
        if (scores.Observations.Count == 0)
        {
            return null;
        }

        var value = Summary.Of(scores.Values()).Mean - paper.Mean;
        return paper.SpreadOver == Spread.Runs
            ? OverRuns(scores, paper, value)
            : Paired(scores, paper) ?? OverSeeds(scores, paper, value);
    }

    private static Difference OverRuns(RowScores scores, PaperCell paper, double value)
    {
        // The folds of one seed are not independent runs, so with several seeds each seed's mean is one.
        var seeds = scores.SeedsRepeat ? [] : scores.SeedMeans();
        var bySeed = seeds.Length > 1 || !scores.HasFolds;
        var ours = Summary.Of(seeds.Length > 1 ? seeds : scores.FirstSeed().Values()) with { Mean = paper.Mean + value };
        var theirs = PublishedRuns(paper);
        if (scores.SeedsRepeat && ours.N == 1)
        {
            var asOneRun = theirs is { } runs ? Interval.AgainstDraw(runs with { Mean = value }, 0) : null;
            return new(
                value, asOneRun, asOneRun is null ? SameSeeds : "ours taken as one of the paper's runs")
            { SeedsRepeat = true };
        }

        if (ours.N == 1)
        {
            return new(value, null, "one run gives no interval");
        }

        if (theirs is null && ours.Std == 0)
        {
            return new(value, null, SameSeeds) { SeedsRepeat = scores.SeedsRepeat };
        }

        Interval With(int count) => theirs is { } published
            ? Interval.Welch(ours with { N = count }, published)
            : Interval.AgainstDraw(ours with { N = count }, paper.Mean);
        var basis = (theirs, paper.N) switch
        {
            (null, _) => "the paper's figure taken as one run, for want of a spread over several",
            (_, null) => $"Welch's, with the paper's unknown n taken as {FewestRuns}",
            _ => "Welch's",
        };
        return new(value, With(ours.N), basis)
        {
            Seeds = ours.N,
            Forecast = bySeed ? With : null,
            SeedsRepeat = scores.SeedsRepeat,
        };
    }

    /// <summary>Null unless the paper gives a spread of several runs.</summary>
    private static Summary? PublishedRuns(PaperCell paper) => paper switch
    {
        { Std: > 0 and { } std, N: null or > 1 } => new Summary(paper.Mean, std, paper.N ?? FewestRuns),
        { StandardError: > 0 and { } error, N: null } => new Summary(paper.Mean, error * Math.Sqrt(FewestRuns), FewestRuns),
        _ => null,
    };

    private static Difference? Paired(RowScores scores, PaperCell paper)
    {
        if (paper.Folds is not { } published)
        {
            return null;
        }

        double[] differences = [.. scores.MeansByName()
            .Where(fold => published.ContainsKey(fold.Key))
            .Select(fold => fold.Value - published[fold.Key])];
        if (differences.Length < 2)
        {
            return null;
        }

        var pairs = Summary.Of(differences);
        var count = pairs.N == published.Count ? $"{pairs.N}" : $"{pairs.N} of {published.Count}";
        var seeds = scores.Seeds;

        // More seeds take away only our own part of each difference's variance.
        var ourPart = Math.Min(scores.VarianceOverSeeds(), pairs.Std * pairs.Std * seeds);
        Interval With(int more) => Interval.OfMean(
            pairs with { Std = Math.Sqrt(Math.Max(0, (pairs.Std * pairs.Std) - (ourPart / seeds) + (ourPart / more))) });
        return new(pairs.Mean, Interval.OfMean(pairs), $"paired over {count} {Json.Word(paper.SpreadOver)}")
        {
            Seeds = seeds,
            Forecast = seeds > 1 ? With : null,
            Unpaired = published.Count - pairs.N,
        };
    }

    /// <summary>The paper's ± is over the same subjects or folds as ours, and so is not noise; only the seeds are.</summary>
    private static Difference OverSeeds(RowScores scores, PaperCell paper, double value)
    {
        var seeds = scores.SeedMeans();
        if (seeds.Length < 2)
        {
            return new(
                value,
                null,
                $"the paper's spread is over {Json.Word(paper.SpreadOver)}, so an interval needs two complete seeds or more");
        }

        var ours = Summary.Of(seeds) with { Mean = paper.Mean + value };
        if (scores.SeedsRepeat || ours.Std < 1e-12 * Math.Abs(ours.Mean))
        {
            return new(value, null, SameSeeds) { SeedsRepeat = scores.SeedsRepeat };
        }

        Interval With(int count) => Interval.AgainstDraw(ours with { N = count }, paper.Mean);
        return new(value, With(ours.N), $"from the spread of {ours.N} seeds") { Seeds = ours.N, Forecast = With };
    }
}
