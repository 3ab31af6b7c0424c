using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Riemannian;

/// <summary>Tells from a matrix why it is not positive definite, and what would mend it.</summary>
internal static class SpdInputs
{
    private const string Regularise = "use estimator: oas for the covariances (shrinkage, for cospectra), or put the step 'shrinkage' before this one";

    /// <summary>Runs geometry on a set of matrices; they are examined only if it fails.</summary>
    public static T OnMatrices<T>(this Step step, SampleSet samples, Func<MatrixBatch, T> compute)
    {
        try
        {
            return compute(samples.AsBatch());
        }
        catch (NotPositiveDefiniteException error)
        {
            for (var index = 0; index < samples.Count; index++)
            {
                step.RequireDefinite(samples.MatrixAt(index), samples.Shape);
            }

            throw new InputException($"{step.Name()} cannot work on matrices so close to singular. To mend it, {Regularise}.", inner: error);
        }
    }

    public static DenseMatrix RequireDefinite(this Step step, DenseMatrix matrix, DataShape shape) =>
        matrix.IsPositiveDefinite() ? matrix : throw new InputException($"{step.Name()} needs positive definite matrices, but {Cause(matrix, shape)}.");

    /// <summary>A positive definite matrix given as a parameter, if it is given.</summary>
    public static DenseMatrix? SpdParameter(this Step step, string name, double[][]? rows, DataShape input)
    {
        var n = input.Dims[0];
        var matrix = rows?.Length == n && Array.TrueForAll(rows, row => row.Length == n) ? DenseMatrix.FromRows(rows) : null;
        return rows is null || (matrix is not null && (matrix - matrix.Transposed()).Norm() <= 1e-6 * matrix.Norm() && matrix.IsPositiveDefinite())
            ? matrix
            : throw new InputException($"{step.Name()}.{name} must be a symmetric positive definite matrix of {n} × {n}, written as a list of rows.");
    }

    /// <summary>The logarithm of a channel's power, which a flat channel lacks.</summary>
    public static double LogPower(this Step step, double power, DataShape shape, int channel) => power > 0
        ? Math.Log(power)
        : throw new InputException($"{step.Name()} takes the logarithm of each channel's power, but {Channel(shape, channel)} is flat in a sample. List it under the data set's 'bads'.");

    private static string Cause(DenseMatrix matrix, DataShape shape)
    {
        const double Rounding = 1e-11;
        var (n, variances, values) = (matrix.Rows, matrix.Diagonal(), matrix.Eigen().Values);
        if (values[0] < -Rounding * Math.Abs(values[^1]))
        {
            return $"one has the negative eigenvalue {values[0]:G3}, so it is no covariance. Check how it was computed, or set the data set's on_invalid";
        }

        if (variances.Max() <= 0)
        {
            return "one is all zeros: every channel is flat in that sample. Leave the sample out";
        }

        if (variances.Min() <= Rounding * Rounding * variances.Max())
        {
            return $"{Channel(shape, Array.IndexOf(variances, variances.Min()))} is flat, which makes them singular. List it under the data set's 'bads'; or {Regularise}";
        }

        var rank = values.Count(value => value > Rounding * values[^1]);
        var twins = from second in Enumerable.Range(0, n)
                    from first in Enumerable.Range(0, second)
                    where Math.Pow(matrix[first, second], 2) >= (1 - Rounding) * variances[first] * variances[second]
                    select $"{Channel(shape, first)} and {Channel(shape, second)}";
        return Math.Abs(matrix.Values.Sum()) <= Rounding * matrix.Trace()
            ? $"the channels sum to zero, as they do after an average reference, which makes them singular. Leave one channel out, or do without the reference; or {Regularise}"
            : rank > 1 && twins.FirstOrDefault() is { } pair
            ? $"{pair} carry the same signal, which makes them singular. List one under the data set's 'bads'; or {Regularise}"
            : $"one has rank {rank} of {n}. That comes of more channels than time samples, or of channels that are mixtures of the others (after ICA, interpolation or spatial filters). Use a longer window or fewer channels; or {Regularise}";
    }

    private static string Channel(DataShape shape, int index) => shape.Channels is { } names ? $"channel '{names[index]}'" : $"channel number {index + 1}";
}
