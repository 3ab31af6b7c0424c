using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Sweeps.Comparisons;

/// <summary>Two configurations' scores on one data set, unit by unit, and the test that the first is better.</summary>
/// <param name="Units">What is paired: subjects, folds or test samples.</param>
/// <param name="Scores">For a plot. Where single predictions are paired, it is the one pair of whole scores.</param>
public sealed record PairedScores(string Dataset, string Units, IEnumerable<(double First, double Second)> Scores, PairedTest Test)
{
    internal PairedScores Reversed() => this with { Scores = Scores.Select(pair => (pair.Second, pair.First)), Test = Test.Reversed() };
}

/// <summary>What a contest needs besides the runs' scores.</summary>
/// <param name="Predictions">By run id.</param>
/// <param name="Subjects">Each sample's subject, by the data set's hash.</param>
public sealed record TestEvidence(IReadOnlyDictionary<string, TestPredictions> Predictions, IReadOnlyDictionary<string, IReadOnlyList<string>?> Subjects)
{
    public static TestEvidence None { get; } = new(new Dictionary<string, TestPredictions>(), new Dictionary<string, IReadOnlyList<string>?>());
}

/// <summary>A way to pair the results of configurations on one data set under one protocol.</summary>
internal abstract class Pairing
{
    /// <summary>Whether these results have no folds or subjects to pair scores over, so that single predictions must be.</summary>
    public static bool NeedsPredictions(IReadOnlyList<ContenderResult> results, string metric)
    {
        var dataset = results[0].Dataset;
        List<RunGroup> groups = [.. results.Select(result => result.Runs)];
        var hasOneSplit = groups.TrueForAll(group => group.Folds <= 1)
            && (!SplitFollowsSeed(dataset) || !groups.SelectMany(group => group.Succeeded).DistinctBy(run => run.Seed).Skip(1).Any());
        return hasOneSplit || Pooling.Applies(dataset, metric, groups);
    }

    /// <summary>Null when the two have nothing in common to pair.</summary>
    public abstract PairedScores? Pair(ContenderResult first, ContenderResult second);

    protected static bool SplitFollowsSeed(OutlineDataset dataset) =>
        (bool?)dataset.Protocol["shuffle"] == true || ((string?)dataset.Protocol["kind"] == "holdout" && dataset.Protocol["split_seed"] is null);
}
