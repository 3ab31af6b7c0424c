using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Sweeps.Comparisons;

/// <summary>Two configurations' scores on one data set, unit by unit, and the test that the first is better.</summary>
/// <param name="Units">What is paired: subjects, folds or test samples.</param>
/// <param name="Scores">For a plot. Where single predictions are paired, it is the one pair of whole scores.</param>
public sealed record PairedScores(
    string Dataset, string Units, IEnumerable<(double First, double Second)> Scores, PairedTest Test)
{
    internal PairedScores Reversed() =>
        this with { Scores = Scores.Select(pair => (pair.Second, pair.First)), Test = Test.Reversed() };
}

/// <summary>One way in which a data set's samples belong together, and so are not independent.</summary>
/// <param name="Name">What the clusters are, in the plural.</param>
/// <param name="Numbers">Each row's cluster.</param>
public sealed record SampleClusters(string Name, int[] Numbers);

/// <summary>What a contest needs besides the runs' scores.</summary>
/// <param name="Predictions">By run id.</param>
/// <param name="Clusters">By the data set's hash, the coarsest first.</param>
public sealed record TestEvidence(
    IReadOnlyDictionary<string, TestPredictions> Predictions, IReadOnlyDictionary<string, IReadOnlyList<SampleClusters>> Clusters)
{
    public static TestEvidence None { get; } = new(
        new Dictionary<string, TestPredictions>(), new Dictionary<string, IReadOnlyList<SampleClusters>>());
}

/// <summary>A way to pair the results of configurations on one data set under one protocol.</summary>
internal abstract class Pairing
{
    public static Pairing Of(IReadOnlyList<ContenderResult> results, string metric, TestEvidence evidence)
    {
        if (!NeedsPredictions(results, metric))
        {
            return new ScorePairing(results, metric, result => result.Runs.Scores(metric).Observations);
        }

        IReadOnlyList<Observation> OfEachSubject(ContenderResult result) =>
            [.. PredictionPairing.RunsRead(result)
                .SelectMany(seed => Pool.Observe(seed, withinSubjects: true, metric, evidence.Predictions))];
        return results.Any(result => result.Runs.IsWithinSubjects)
            ? new ScorePairing(results, metric, OfEachSubject)
            : new PredictionPairing(results, metric, evidence);
    }

    /// <summary>
    /// Whether these results have no scores of folds or subjects to pair, so that their predictions must be read.
    /// </summary>
    public static bool NeedsPredictions(IReadOnlyList<ContenderResult> results, string metric)
    {
        var dataset = results[0].Dataset;
        List<RunGroup> groups = [.. results.Select(result => result.Runs)];
        var hasOneSplit = groups.TrueForAll(group => group.Folds <= 1)
            && (!dataset.SplitFollowsSeed
                || !groups.SelectMany(group => group.Succeeded).DistinctBy(run => run.Seed).Skip(1).Any());
        return hasOneSplit || Pooling.Applies(dataset, metric, groups);
    }

    /// <summary>Null when the two have nothing in common to pair.</summary>
    public abstract PairedScores? Pair(ContenderResult first, ContenderResult second);
}
