using System.Numerics.Tensors;
using SpdBench.Geometry.Kernels;

namespace SpdBench.Geometry.Riemannian;

/// <summary>
/// Decompositions that refuse a matrix which is not positive definite. No test here depends on the matrix's unit.
/// </summary>
internal static class Definite
{
    /// <summary>With a unit diagonal, an eigenvalue under this share of the largest is rounding.</summary>
    private const double Rounding = 4e-15;

    /// <summary>
    /// A variance under this share of the largest is what a filter leaves of a constant. Tesla² beside volt² is some 1e-17.
    /// </summary>
    private const double Flat = 1e-24;

    /// <summary>A matrix whose eigenvalues or pivots spread less than this needs no closer look.</summary>
    private const double Safe = 1e-10;

    public static bool Is(ReadOnlySpan<double> matrix, int n)
    {
        var copy = new DenseMatrix(n, n, matrix.ToArray());
        var diagonal = copy.Diagonal();
        var scales = Array.ConvertAll(diagonal, variance => 1 / Math.Sqrt(variance));
        return diagonal.Min() > Flat * diagonal.Max()
            && copy.ScaleRows(scales).ScaleColumns(scales).Eigen().Values is var values
            && values[0] > Rounding * values[^1];
    }

    /// <summary>Checks matrices whose eigenvalues are known.</summary>
    public static void Require(ReadOnlySpan<double> matrices, ReadOnlySpan<double> values, int n)
    {
        for (var start = 0; start < values.Length; start += n)
        {
            var matrix = matrices.Slice(start * n, n * n);
            if (!(values[start] > Safe * values[start + n - 1] || (values[start] > 0 && Is(matrix, n))))
            {
                throw Refusal(matrix);
            }
        }
    }

    /// <summary>Replaces each matrix by its Cholesky factor.</summary>
    public static void Factor(Span<double> matrices, int n)
    {
        using var lower = new Scratch(n * n);
        for (var start = 0; start < matrices.Length; start += n * n)
        {
            var matrix = matrices.Slice(start, n * n);
            var factored = Cholesky.TryFactor(matrix, n, lower.Span);
            var least = double.PositiveInfinity;
            for (var index = 0; index < matrix.Length; index += n + 1)
            {
                least = Math.Min(least, lower.Span[index]);
            }

            if (!factored || (least * least < Safe * Matrix.Trace(matrix, n) && !Is(matrix, n)))
            {
                throw Refusal(matrix);
            }

            lower.Span.CopyTo(matrix);
        }
    }

    /// <summary>Replaces each matrix by its logarithm.</summary>
    public static void Log(Span<double> matrices, int n) => Spectral.Log(matrices, n, 0, static (_, rest, n) =>
    {
        using Scratch values = new(rest.Length / n), vectors = new(rest.Length);
        Eigen.DecomposeBatch(rest, n, values.Span, vectors.Span);
        Require(rest, values.Span, n);
        TensorPrimitives.Log(values.Span, values.Span);
        Eigen.Compose(values.Span, vectors.Span, n, rest);
    });

    private static NotPositiveDefiniteException Refusal(ReadOnlySpan<double> matrix) => new(TensorPrimitives.IsFiniteAll(matrix));
}
