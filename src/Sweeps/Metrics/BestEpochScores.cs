using SpdBench.Sweeps.Runs;

namespace SpdBench.Sweeps.Metrics;

/// <summary>
/// A network's best test scores over its last ten epochs. They are chosen on the test set, so they are stored under names of
/// their own, which no sweep can ask for as a metric.
/// </summary>
public static class BestEpochScores
{
    private const string Prefix = "best_of_last_10:";
    private const long SeedsApart = 1_000_003;

    /// <summary>The metrics that need only the predicted classes.</summary>
    public static IReadOnlyList<string> Metrics { get; } =
    [
        "accuracy",
        "batch_accuracy",
        "balanced_accuracy",
        "macro_f1",
        "kappa",
    ];

    public static string NameOf(string metric) => Prefix + metric;

    /// <param name="epochs">The classes predicted after each epoch, the last epoch last.</param>
    public static IEnumerable<KeyValuePair<string, double>> Of(TestPredictions test, IReadOnlyList<int[]> epochs, long seed)
    {
        var tests = epochs.Select(classes => test with { Predicted = Array.ConvertAll(classes, label => (double)label) })
            .ToList();

        // Those who score by batches shuffle them anew in each epoch. The last epoch's are the run's own.
        long SeedOf(int epoch) => seed + (SeedsApart * (tests.Count - 1 - epoch));
        return from metric in Metrics
               let best = tests.Select((predictions, epoch) => Scores.One(metric, predictions, SeedOf(epoch))).Max()
               where best is not null
               select KeyValuePair.Create(NameOf(metric), best.Value);
    }
}
