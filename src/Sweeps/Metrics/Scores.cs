using SpdBench.Sweeps.Runs;

namespace SpdBench.Sweeps.Metrics;

/// <summary>Scores a run's predictions.</summary>
public static class Scores
{
    private const int BatchSize = 30;
    private const double MachineEpsilon = 2.220446049250313e-16;

    /// <summary>Every metric that is defined for these predictions, and so only finite values.</summary>
    /// <param name="seed">The run's, which orders the batches of <c>batch_accuracy</c>.</param>
    public static Dictionary<string, double> All(TestPredictions test, long seed) =>
        Defined(test, seed, _ => true).ToDictionary();

    /// <summary>One metric, or null where it is not defined: ROC AUC on a single class, say.</summary>
    public static double? One(string metric, TestPredictions test, long seed = 0) =>
        Defined(test, seed, name => name == metric).Select(score => (double?)score.Value).FirstOrDefault();

    /// <summary>As <see cref="One"/>, but also null where a single class makes the metric meaningless.</summary>
    public static double? Meaningful(string metric, TestPredictions test, long seed = 0) =>
        test.Classes.Count > 0 && ScoreMetric.NeedsTwoClasses(metric) && test.Truth.All(truth => truth == test.Truth[0])
            ? null
            : One(metric, test, seed);

    private static IEnumerable<(string Name, double Value)> Defined(TestPredictions test, long seed, Func<string, bool> wanted) =>
        from formula in test.Truth.Length == 0 ? []
            : test.Classes.Count == 0 ? ForRegression(test)
            : ForClassification(test, seed)
        where wanted(formula.Name)
        let value = formula.Compute() ?? double.NaN
        where double.IsFinite(value)
        select (formula.Name, value);

    private static IEnumerable<(string Name, Func<double?> Compute)> ForClassification(TestPredictions test, long seed)
    {
        var confusion = new ConfusionMatrix(test);
        yield return ("accuracy", () => confusion.Accuracy);
        yield return ("batch_accuracy", () => BatchAccuracy(test, seed));
        yield return ("balanced_accuracy", () => confusion.BalancedAccuracy);
        yield return ("macro_f1", () => confusion.MacroF1);
        yield return ("kappa", () => confusion.Kappa);
        yield return ("roc_auc", () => RocCurve.Of(test).Average(each => (double?)each.Curve.Area));
        yield return ("log_loss", () => LogLoss(test));
        foreach (var (c, name) in test.Classes.Index())
        {
            yield return ($"precision:{name}", () => confusion.Precision(c));
            yield return ($"recall:{name}", () => confusion.Recall(c));
            yield return ($"f1:{name}", () => confusion.F1(c));
        }
    }

    private static IEnumerable<(string Name, Func<double?> Compute)> ForRegression(TestPredictions test)
    {
        var errors = test.Truth.Zip(test.Predicted, (truth, predicted) => predicted - truth).ToArray();
        var squared = errors.Average(error => error * error);
        var mean = test.Truth.Average();
        yield return ("r2", () => test.Truth.Min() == test.Truth.Max()
            ? null
            : 1 - (squared / test.Truth.Average(truth => (truth - mean) * (truth - mean))));
        yield return ("mae", () => errors.Average(Math.Abs));
        yield return ("rmse", () => Math.Sqrt(squared));
    }

    /// <summary>
    /// The LieBN authors' score: the mean accuracy of shuffled batches, in which a short last batch weighs as much as a
    /// full one.
    /// </summary>
    private static double BatchAccuracy(TestPredictions test, long seed)
    {
        var right = test.Truth.Zip(test.Predicted, (truth, predicted) => truth == predicted ? 1.0 : 0).ToArray();
        new Random(seed.GetHashCode()).Shuffle(right);
        return right.Chunk(BatchSize).Average(batch => batch.Average());
    }

    private static double? LogLoss(TestPredictions test) => test.Probabilities is not { } probabilities
        ? null
        : test.Truth.Index()
            .Average(sample => -Math.Log(Math.Clamp(
                probabilities[(sample.Index * test.Classes.Count) + (int)sample.Item], MachineEpsilon, 1 - MachineEpsilon)));
}
