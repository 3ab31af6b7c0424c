using System.Text.Json;
using SpdBench.Datasets.Samples;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Networks.Training;

internal enum ValidationMetric
{
    Loss,
    Accuracy,
    BalancedAccuracy,
    MacroF1,
    RocAuc,
}

/// <summary>The scores by which an epoch can be chosen.</summary>
internal static class ValidationMetrics
{
    public static string Word(this ValidationMetric metric) => JsonNamingPolicy.SnakeCaseLower.ConvertName(metric.ToString());

    public static string CurveName(this ValidationMetric metric) => $"validation_{metric.Word()}";

    public static double Of(this ValidationMetric metric, NetworkOutputs outputs, SampleLabels truth) => metric switch
    {
        ValidationMetric.Loss when outputs.Scale is { } scale => SquaredError(outputs.Scores.Values, truth.Targets!, scale),
        ValidationMetric.Loss => CrossEntropy(outputs, truth.Labels!),
        ValidationMetric.Accuracy => Accuracy(outputs.Labels.Zip(truth.Labels!)),
        ValidationMetric.BalancedAccuracy => outputs.Labels.Zip(truth.Labels!).GroupBy(pair => pair.Second).Average(Accuracy),
        ValidationMetric.MacroF1 => MacroF1(outputs.Labels, truth.Labels!),
        _ => RocAuc(outputs, truth.Labels!),
    };

    private static double Accuracy(IEnumerable<(int Predicted, int True)> pairs) =>
        pairs.Average(pair => pair.Predicted == pair.True ? 1.0 : 0);

    private static double SquaredError(double[] outputs, double[] targets, TargetScale scale) =>
        outputs.Zip(targets, (output, target) => Math.Pow(output - scale.Standardize(target), 2)).Average();

    private static double CrossEntropy(NetworkOutputs outputs, int[] truth)
    {
        var scores = outputs.Scores;
        return truth.Select((label, row) => ClassScores.Softmax(scores.Row(row).ToArray()) - scores[row, label]).Average();
    }

    /// <summary>The mean of 2TP / (2TP + FP + FN), over the classes that are true or predicted at least once.</summary>
    public static double MacroF1(int[] predicted, int[] truth) => predicted.Union(truth).Order().Average(label =>
    {
        var hits = predicted.Zip(truth).Count(pair => pair == (label, label));
        return 2.0 * hits / (predicted.AsSpan().Count(label) + truth.AsSpan().Count(label));
    });

    /// <summary>
    /// Each class that is present against the rest: the share of such pairs that are in order, a tie counting half.
    /// </summary>
    private static double RocAuc(NetworkOutputs outputs, int[] truth)
    {
        var probabilities = ClassScores.Softmax(outputs.Scores);
        return truth.Distinct().Order().Average(label =>
        {
            var ordered = 0.0;
            var othersBelow = 0;
            foreach (var tied in truth.Index().GroupBy(entry => probabilities[entry.Index, label]).OrderBy(group => group.Key))
            {
                var members = tied.Count(entry => entry.Item == label);
                var others = tied.Count() - members;
                ordered += members * (othersBelow + (others / 2.0));
                othersBelow += others;
            }

            return ordered / othersBelow / (truth.Length - othersBelow);
        });
    }
}
