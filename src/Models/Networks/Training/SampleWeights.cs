using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Networks.Training;

internal static class SampleWeights
{
    /// <summary>Each sample's weight in the loss, with mean 1; null if all are equal.</summary>
    /// <param name="balanceClasses">Whether every class gets the same total.</param>
    public static double[]? Of(SampleLabels labels, bool balanceClasses = false)
    {
        var weights = labels.Weights;
        if (balanceClasses)
        {
            var given = labels.WeightsOrOnes();
            var totals = Array.ConvertAll(labels.ClassRows(), rows => rows.Sum(row => given[row]));
            weights = [.. given.Zip(labels.Labels!, (weight, label) => weight == 0 ? 0 : weight / totals[label])];
        }

        return weights?.Average() switch
        {
            null => null,
            > 0 and var mean => Array.ConvertAll(weights, weight => weight / mean),
            _ => throw new InputException("every training sample has the weight 0, so there is nothing to learn from."),
        };
    }
}
