using System.Numerics.Tensors;
using SpdBench.Geometry.Kernels;
using SpdBench.Geometry.Kernels.Logarithm;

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

    /// <summary>
    /// Each matrix's ‖log X‖ = √Σ ln²λ. Only badly conditioned ones need their eigenvalues. The matrices are overwritten.
    /// </summary>
    public static unsafe void LogNorms(Span<double> matrices, int n, Span<double> norms)
    {
        Sizes.Require(matrices, norms.Length * n, n);
        using var flags = new Scratch(norms.Length);
        var done = new Span<bool>(flags.Pointer, norms.Length);
        done.Clear();
        if (n is >= LaneLogarithm.Smallest and <= LaneLogarithm.Largest)
        {
            fixed (double* first = matrices, results = norms)
            {
                Simd.Run(new LaneLogarithm(first, norms.Length, n, (bool*)flags.Pointer, results));
            }
        }

        var rest = matrices[..(done.Count(false) * n * n)];
        Spectral.MoveRest(matrices, done, rest, back: false);
        using var values = new Scratch(rest.Length / n);
        Eigen.Values(rest, n, values.Span);
        Require(rest, values.Span, n);
        TensorPrimitives.Log(values.Span, values.Span);
        for (int index = 0, start = 0; index < norms.Length; index++)
        {
            if (!done[index])
            {
                norms[index] = Math.Sqrt(TensorPrimitives.SumOfSquares(values.Span.Slice(start, n)));
                start += n;
            }
        }
    }

    private static NotPositiveDefiniteException Refusal(ReadOnlySpan<double> matrix) => new(TensorPrimitives.IsFiniteAll(matrix));
}
