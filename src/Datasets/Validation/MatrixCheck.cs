using System.Buffers;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry;

namespace SpdBench.Datasets.Validation;

/// <summary>
/// Says why a matrix is not symmetric positive definite. Every test is relative, so the data's unit plays no part.
/// </summary>
public static class MatrixCheck
{
    /// <summary>What rounding to single precision, or to six decimals, can leave.</summary>
    private const double Rounding = 1e-5;

    /// <summary>The least eigenvalue of a regularised matrix, over its greatest.</summary>
    internal const double RegularFloor = 1e-6;

    /// <summary>The cause, as the end of a sentence that starts with "the matrix", or null if there is nothing wrong.</summary>
    public static string? Problem(ReadOnlySpan<double> matrix, int n, IReadOnlyList<string>? channels = null)
    {
        string Row(int row) => channels is null ? $"row {row + 1}" : $"channel '{channels[row]}'";
        if (FirstNotFinite(matrix) is >= 0 and var bad)
        {
            return $"holds {Describe(matrix[bad])} in {Row(bad / n)}, column {(bad % n) + 1}";
        }

        var scales = new double[n];
        for (var i = 0; i < n; i++)
        {
            scales[i] = Math.Sqrt(matrix[i * (n + 1)]);
        }

        if (Array.FindIndex(scales, scale => !(scale > 0)) is >= 0 and var empty)
        {
            return TensorPrimitives.MaxMagnitude(matrix) == 0 ? "is all zeros"
                : TensorPrimitives.MaxMagnitude(matrix.Slice(empty * n, n)) == 0
                    ? $"is singular: {Row(empty)} is all zeros, as a flat channel leaves it. Leave that channel out"
                : $"is not positive definite: its diagonal is {matrix[empty * (n + 1)]:G3} in {Row(empty)}. "
                    + "A connectome needs its diagonal of ones, which 'connectome' restores";
        }

        var scratch = ArrayPool<double>.Shared.Rent(2 * n * n);
        try
        {
            return ScaledProblem(matrix, scales, scratch.AsSpan(0, n * n), scratch.AsSpan(n * n, n * n));
        }
        finally
        {
            ArrayPool<double>.Shared.Return(scratch);
        }
    }

    /// <summary>Symmetrises a finite matrix, and raises its small and negative eigenvalues. False if none is positive.</summary>
    internal static bool TryRegularize(Span<double> matrix, int n)
    {
        var values = new double[n];
        Matrix.Symmetrize(matrix, n);
        Eigen.Values(matrix, n, values);
        if (values[^1] > 0)
        {
            Spectral.Apply(SpectralFunction.Clamp(RegularFloor * values[^1]), matrix, n, matrix);
        }

        return values[^1] > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static int FirstNotFinite(ReadOnlySpan<double> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                return i;
            }
        }

        return -1;
    }

    internal static string Describe(double notFinite) => double.IsNaN(notFinite) ? "NaN (a missing value)" : "an infinite value";

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static string? ScaledProblem(
        ReadOnlySpan<double> matrix, double[] scales, Span<double> correlation, Span<double> shifted)
    {
        var n = scales.Length;
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var lower = matrix[(i * n) + j] / scales[i] / scales[j];
                var upper = matrix[(j * n) + i] == matrix[(i * n) + j] ? lower : matrix[(j * n) + i] / scales[i] / scales[j];
                if (Math.Abs(lower - upper) > Rounding)
                {
                    return NotSymmetric(matrix, n, i, j);
                }

                correlation[(i * n) + j] = correlation[(j * n) + i] = (lower + upper) / 2;
            }
        }

        // Rounding lets many a singular matrix through a plain Cholesky factorisation.
        correlation.CopyTo(shifted);
        Matrix.AddToDiagonal(shifted, n, -n * 1e-15);
        return Cholesky.TryFactor(shifted, n, shifted) ? null : WhyNotDefinite(matrix, correlation, n);
    }

    private static string NotSymmetric(ReadOnlySpan<double> matrix, int n, int i, int j) =>
        $"is not symmetric: entry ({i + 1}, {j + 1}) is {matrix[(i * n) + j]:G6}, and ({j + 1}, {i + 1}) is {matrix[(j * n) + i]:G6}. "
        + "If these are signals, set 'kind: signals'";

    private static string WhyNotDefinite(ReadOnlySpan<double> matrix, ReadOnlySpan<double> correlation, int n)
    {
        var values = new double[n];
        Eigen.Values(correlation, n, values);
        if (!(values[0] > -Rounding * values[^1]))
        {
            var least = LabelText.Of(Math.Round(values[0], 5));
            return $"is not positive definite: scaled to a unit diagonal, it has the eigenvalue {least}. "
                + "Thresholds do this to correlations, and so does Fisher's transform, which 'connectome: fisher_z' undoes";
        }

        var rank = values.Count(value => value > Math.Max(10 * Math.Abs(values[0]), 1e-12));
        return rank == n - 1 && Math.Abs(TensorPrimitives.Sum(matrix)) < Rounding * Matrix.Trace(matrix, n)
            ? "is singular: its rows add up to zero, as an average reference makes them. Leave one channel out, or use a shrinkage estimator such as oas"
            : $"is singular, with rank {rank} of {n}, as when there are more channels than time samples, or some channels are sums of others. Use fewer channels, longer epochs or a shrinkage estimator such as oas";
    }
}
