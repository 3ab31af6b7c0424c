namespace SpdBench.Sweeps.Comparisons;

/// <summary>A contest as the command line and the API give it: each pair of configurations once, the better first.</summary>
/// <param name="Notes">What a reader should know of the tests.</param>
public sealed record ComparisonReport(
    string Metric, IReadOnlyList<ComparedPair> Pairs, IReadOnlyList<Check> Checks, IReadOnlyList<string> Notes)
{
    public static ComparisonReport Of(Contest contest)
    {
        var pairs =
            from first in Enumerable.Range(0, contest.Names.Count)
            from second in Enumerable.Range(first + 1, contest.Names.Count - first - 1)
            let forward = contest[first, second]
            where forward is not null
            let backward = contest[second, first]!
            select (forward.P, -forward.Gain).CompareTo((backward.P, -backward.Gain)) <= 0
                ? ComparedPair.Of(contest.Names[first], contest.Names[second], forward)
                : ComparedPair.Of(contest.Names[second], contest.Names[first], backward);
        return new(contest.MetricName, [.. pairs], contest.Checks, contest.Notes);
    }
}

/// <param name="Difference">The better one's mean gain over the data sets, in the metric's own units.</param>
/// <param name="P">One-sided.</param>
/// <param name="PAdjusted">After Holm's correction across all pairs, in both directions.</param>
public sealed record ComparedPair(
    string Better,
    string Worse,
    double Difference,
    double P,
    double PAdjusted,
    bool Significant,
    IReadOnlyList<DatasetTest> Datasets)
{
    internal static ComparedPair Of(string better, string worse, PairComparison comparison) => new(
        better,
        worse,
        comparison.Gain,
        comparison.P,
        comparison.Adjusted,
        comparison.Significant,
        [.. comparison.Datasets.Select(each =>
            new DatasetTest(each.Dataset, each.Units, each.Test.N, each.Test.Method, each.Test.MeanDifference, each.Test.P))]);
}

/// <param name="Units">What is paired, of which there are <paramref name="N"/>.</param>
public sealed record DatasetTest(string Dataset, string Units, int N, string Test, double Difference, double P);
