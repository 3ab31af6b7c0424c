using SpdBench.Geometry.Kernels;
using SpdBench.Geometry.Kernels.Eigensolver;

namespace SpdBench.Geometry;

/// <summary>
/// A = Vᵀ diag(λ) V for symmetric matrices, of which the lower triangle is read. Eigenvalues ascend, and the eigenvectors are the
/// <b>rows</b> of V. A matrix that is not finite gives NaN throughout its own results, and touches no other's.
/// </summary>
public static unsafe class Eigen
{
    /// <summary>Past this size a bundle outgrows the caches, and one matrix at a time is faster.</summary>
    private const int LargestInLanes = 256;

    /// <summary>Decomposes one matrix. <paramref name="vectors"/> may be the matrix itself.</summary>
    public static void Decompose(ReadOnlySpan<double> a, int n, Span<double> values, Span<double> vectors)
    {
        Sizes.Require(a, n, n);
        Sizes.Require(vectors, n, n);
        Solve(a, n, values, vectors, largestInLanes: null);
    }

    /// <summary>
    /// Decomposes many matrices, one to a SIMD lane: several times as fast for each as <see cref="Decompose"/>, with
    /// which it agrees to rounding. A matrix's bits do not depend on its place or its neighbours.
    /// <paramref name="vectors"/> may be the matrices themselves.
    /// </summary>
    public static void DecomposeBatch(ReadOnlySpan<double> matrices, int n, Span<double> values, Span<double> vectors)
    {
        Sizes.Require(vectors, Sizes.Count(matrices, n) * n, n);
        Solve(matrices, n, values, vectors, LargestInLanes);
    }

    /// <summary>The eigenvalues alone, n for each of many matrices.</summary>
    public static void Values(ReadOnlySpan<double> matrices, int n, Span<double> values) =>
        Solve(matrices, n, values, default, LargestInLanes);

    /// <summary>
    /// Vᵀ diag(values) V, exactly symmetric, for each set of n values and n × n vectors. The results may replace the vectors.
    /// </summary>
    public static void Compose(ReadOnlySpan<double> values, ReadOnlySpan<double> vectors, int n, Span<double> results)
    {
        var count = Sizes.Count(vectors, n);
        var size = n * n;
        Sizes.Require(values, count, n);
        Sizes.Require(results, count * n, n);
        var inPlace = results.Overlaps(vectors);
        using Scratch weighted = new(size), copy = new(inPlace ? size : 0);
        fixed (double* v = vectors)
        {
            for (var index = 0; index < count; index++)
            {
                for (var i = 0; i < n; i++)
                {
                    Rows.Scale(v + (index * size) + (i * n), values[(index * n) + i], weighted.Pointer + (i * n), n);
                }

                var result = results.Slice(index * size, size);
                Matrix.SymmetricProduct(vectors.Slice(index * size, size), weighted.Span, inPlace ? copy.Span : result, n, n);
                copy.Span.CopyTo(result);
            }
        }
    }

    internal static void Solve(
        ReadOnlySpan<double> matrices, int n, Span<double> values, Span<double> vectors, int? largestInLanes)
    {
        var count = Sizes.Count(matrices, n);
        Sizes.Require(values, count, n);
        fixed (double* source = matrices, lambda = values, v = vectors)
        {
            Simd.Run(new EigenKernel(source, count, n, lambda, v, largestInLanes));
        }
    }
}
