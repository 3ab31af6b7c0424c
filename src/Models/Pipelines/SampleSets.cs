using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;

namespace SpdBench.Models.Pipelines;

/// <summary>Makes sample sets from a program's own arrays, and gives their values back as matrices.</summary>
public static class SampleSets
{
    /// <summary>Unlabelled epochs, each [channels, times].</summary>
    public static SampleSet OfSignals(IReadOnlyList<DenseMatrix> epochs, double? samplingRate = null) =>
        new(
            DataShape.Signals(epochs[0].Rows, epochs[0].Columns, samplingRate),
            DenseMatrix.Stack(epochs).Values,
            new SampleLabels(epochs.Count));

    /// <summary>Unlabelled symmetric positive definite matrices.</summary>
    public static SampleSet OfMatrices(IReadOnlyList<DenseMatrix> matrices) =>
        new(DataShape.Matrices(matrices[0].Rows), DenseMatrix.Stack(matrices).Values, new SampleLabels(matrices.Count));

    /// <summary>Unlabelled vectors, one to a row.</summary>
    public static SampleSet OfVectors(DenseMatrix rows) =>
        new(DataShape.Vectors(rows.Columns), rows.Values, new SampleLabels(rows.Rows));

    /// <summary>The samples with a class each. Classes are numbered in sorted order.</summary>
    public static SampleSet WithClasses<T>(this SampleSet samples, IReadOnlyList<T> classes)
        where T : notnull
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(classes.Count, samples.Count);
        T[] sorted = [.. classes.Distinct().Order(StringComparer.Ordinal as IComparer<T>)];
        return samples.WithLabels(samples.Labels with
        {
            Classes = Array.ConvertAll(sorted, name => FormattableString.Invariant($"{name}")),
            Labels = [.. classes.Select(name => Array.IndexOf(sorted, name))],
            Targets = null,
        });
    }

    /// <summary>The samples with a number to predict each.</summary>
    public static SampleSet WithTargets(this SampleSet samples, IReadOnlyList<double> targets)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(targets.Count, samples.Count);
        return samples.WithLabels(samples.Labels with { Classes = [], Labels = null, Targets = [.. targets] });
    }

    /// <summary>The samples with a weight each, for the steps that take weights.</summary>
    public static SampleSet WithWeights(this SampleSet samples, IReadOnlyList<double> weights)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Count, samples.Count);
        return weights.All(weight => double.IsFinite(weight) && weight >= 0) && weights.Sum() > 0
            ? samples.WithLabels(samples.Labels with { Weights = [.. weights] })
            : throw new ArgumentException("Weights must be finite, not negative, and not all 0.", nameof(weights));
    }

    /// <summary>A copy of one signal or matrix.</summary>
    public static DenseMatrix MatrixAt(this SampleSet samples, int index) =>
        new(samples.Shape.Dims[0], samples.Shape.Size / samples.Shape.Dims[0], samples[index].ToArray());

    /// <summary>A copy of all values, one sample to a row.</summary>
    public static DenseMatrix ToRows(this SampleSet samples) => new(samples.Count, samples.Shape.Size, samples.ToArray());

    /// <summary>A view of a set of matrices, for the functions of <see cref="Metric"/>.</summary>
    public static MatrixBatch AsBatch(this SampleSet matrices) => matrices.Shape.Kind == DataKind.Matrices
        ? new(matrices.Count, matrices.Shape.Dims[0], index => matrices[index])
        : throw new ArgumentException(
            $"These are {PipelineCheck.Describe(matrices.Shape.Kind)}, not matrices.", nameof(matrices));
}
