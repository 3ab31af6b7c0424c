using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Riemannian;

internal static class ClassMeans
{
    /// <summary>The weighted mean of each class, all of which have samples.</summary>
    public static DenseMatrix[] MeansOfClasses(this Step step, SampleSet train, Metric metric, FitContext context) =>
        step.MeansOfClasses(train, (matrices, weights) => metric.Mean(matrices, weights, context.Warn), context);

    /// <param name="meanOf">From matrices and their weights.</param>
    public static DenseMatrix[] MeansOfClasses(
        this Step step, SampleSet train, Func<MatrixBatch, double[]?, DenseMatrix> meanOf, FitContext context) =>
        [.. train.ByClass().Select((members, label) =>
        {
            context.Cancellation.ThrowIfCancellationRequested();
            return members.Labels.Weights?.Sum() is not 0
                ? step.OnMatrices(members, matrices => meanOf(matrices, members.Labels.Weights))
                : throw new InputException(
                    $"every sample of class '{train.Labels.Classes[label]}' has weight 0, so {step.Name()} "
                    + "has no mean for it.");
        })];
}
