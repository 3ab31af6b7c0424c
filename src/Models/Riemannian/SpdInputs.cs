using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Validation;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Riemannian;

/// <summary>Tells from a matrix why it is not positive definite, and what would mend it.</summary>
internal static class SpdInputs
{
    private const string Regularise = "To regularise, give the step that makes the matrices estimator: oas (cospectra: shrinkage), or follow it with the step 'shrinkage'.";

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

            throw new InputException($"{step.Name()} cannot work on matrices so close to singular. {Regularise}", inner: error);
        }
    }

    public static DenseMatrix RequireDefinite(this Step step, DenseMatrix matrix, DataShape shape) =>
        matrix.IsPositiveDefinite() ? matrix : throw new InputException(
            $"{step.Name()} needs positive definite matrices, and one {Cause(matrix, shape)}. {Regularise}");

    /// <summary>A positive definite matrix given as a parameter, if it is given.</summary>
    public static DenseMatrix? SpdParameter(this Step step, string name, double[][]? rows, DataShape input)
    {
        var n = input.Dims[0];
        var matrix = rows?.Length == n && Array.TrueForAll(rows, row => row.Length == n) ? DenseMatrix.FromRows(rows) : null;
        return rows is null || (matrix is not null
            && (matrix - matrix.Transposed()).Norm() <= 1e-6 * matrix.Norm()
            && matrix.IsPositiveDefinite())
            ? matrix
            : throw new InputException(
                $"{step.Name()}.{name} must be a symmetric positive definite matrix of {n} × {n}, written as a list of rows.");
    }

    /// <summary>The logarithm of a channel's power, which a flat channel lacks.</summary>
    public static double LogPower(this Step step, double power, DataShape shape, int channel) => power > 0
        ? Math.Log(power)
        : throw new InputException(
            $"{step.Name()} takes the logarithm of each channel's power, but {Channel(shape, channel)} is flat in a sample. List it under the data set's 'bads'.");

    // What a filter leaves of a constant is not quite zero, and scaled to a unit diagonal it passes for a signal.
    private static string Cause(DenseMatrix matrix, DataShape shape) => matrix.Diagonal() is var variances
        && variances.Min() is > 0 and var least
        && least < 1e-22 * variances.Max()
        ? $"is singular: {Channel(shape, Array.IndexOf(variances, least))} is flat. Leave that channel out"
        : MatrixCheck.Problem(matrix.Values, matrix.Rows, shape.Channels) ?? "is singular up to rounding";

    private static string Channel(DataShape shape, int index) =>
        shape.Channels is { } names ? $"channel '{names[index]}'" : $"channel number {index + 1}";
}
