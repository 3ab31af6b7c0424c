using SpdBench.Datasets.Samples;

namespace SpdBench.Models.Pipelines;

/// <summary>What scikit-learn's <c>score</c> gives: accuracy, or R² for regression.</summary>
internal static class DefaultScore
{
    public static double Of(Predictions predictions, SampleLabels truth)
    {
        truth = predictions.Rows is { } rows ? truth.Select(rows) : truth;
        if (predictions.Labels is { } labels && truth.Labels is { } expected)
        {
            return labels.Zip(expected).Average(pair => pair.First == pair.Second ? 1.0 : 0.0);
        }

        if (predictions.Values is not { } values || truth.Targets is not { } targets)
        {
            throw new ArgumentException("Scoring needs samples that have labels or targets.", nameof(truth));
        }

        var mean = targets.Average();
        var residual = values.Zip(targets).Sum(pair => Math.Pow(pair.First - pair.Second, 2));
        var total = targets.Sum(target => Math.Pow(target - mean, 2));
        return total > 0 ? 1 - (residual / total) : residual > 0 ? 0 : 1;
    }
}
