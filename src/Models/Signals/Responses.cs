using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Signals;

/// <summary>The mean responses of classes, which the steps for event-related potentials build on.</summary>
internal static class Responses
{
    public const string ClassesSummary = "The classes whose mean responses are used, by name. Without it, all.";

    /// <summary>How many responses there will be.</summary>
    public static int Count(Step step, IReadOnlyList<string>? classes, SampleLabels labels)
    {
        var all = step.RequireClasses(labels);
        return classes?.Except(labels.Classes).FirstOrDefault() is { } unknown
            ? throw new InputException(Names.Unknown($"class in {step.Name()}", unknown, labels.Classes))
            : classes is [] ? throw new InputException($"{step.Name()}.classes is empty. Name a class, or leave it out.")
            : classes?.Count ?? all;
    }

    /// <summary>The mean epoch of each class named, or of each that has samples.</summary>
    public static DenseMatrix[] Of(Step step, IReadOnlyList<string>? classes, SampleSet train)
    {
        Count(step, classes, train.Labels);
        var present = step.WithPresentClasses(train);
        var members = present.Labels.Classes.Zip(present.ByClass()).ToDictionary();
        return [.. (classes ?? present.Labels.Classes).Select(name => members.TryGetValue(name, out var epochs)
            ? new DenseMatrix(train.Shape.Dims[0], train.Shape.Dims[1], epochs.ToRows().ColumnMeans())
            : throw new InputException(
                $"{step.Name()} has no training sample of class '{name}'. Use fewer folds, or leave the class out of 'classes'."))];
    }

    /// <summary>The covariance of each epoch stacked below the prototypes.</summary>
    public static SampleSet Covariances(Step step, DenseMatrix prototypes, SampleSet samples, CovarianceEstimator estimator)
    {
        var stack = new DenseMatrix(prototypes.Rows + samples.Shape.Dims[0], prototypes.Columns);
        return step.Map(samples, DataShape.Matrices(stack.Rows), (sample, output) =>
        {
            prototypes.Values.CopyTo(stack.Values, 0);
            sample.CopyTo(stack.Values.AsSpan(prototypes.Values.Length));
            estimator.Estimate(stack).Values.CopyTo(output);
        });
    }
}
