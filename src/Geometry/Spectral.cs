using SpdBench.Geometry.Kernels;
using SpdBench.Geometry.Kernels.Logarithm;

namespace SpdBench.Geometry;

/// <summary>Functions of symmetric matrices, f(X) = Vᵀ diag(f(λ)) V, and their derivatives.</summary>
public static unsafe class Spectral
{
    /// <summary>Matrices decomposed at a time, which bounds the working memory.</summary>
    private const int Chunk = 32;

    /// <summary>f(A) for one matrix, as a new array.</summary>
    public static double[] Apply(SpectralFunction function, ReadOnlySpan<double> a, int n)
    {
        var result = new double[a.Length];
        using var values = new Scratch(n);
        Eigen.Decompose(a, n, values.Span, result);
        Apply(function, values.Span, result, n, result);
        return result;
    }

    /// <summary>f(X) for each of many matrices. It may be done in place.</summary>
    public static void Apply(SpectralFunction function, ReadOnlySpan<double> matrices, int n, Span<double> results)
    {
        var count = Sizes.Count(matrices, n);
        Sizes.Require(results, count * n, n);
        for (var first = 0; first < count; first += Chunk)
        {
            var taken = Math.Min(Chunk, count - first);
            using var values = new Scratch(taken * n);
            var chunk = results.Slice(first * n * n, taken * n * n);
            Eigen.DecomposeBatch(matrices.Slice(first * n * n, chunk.Length), n, values.Span, chunk);
            Apply(function, values.Span, chunk, n, chunk);
        }
    }

    /// <summary>f(X) for matrices that <see cref="Eigen"/> has already decomposed. The results may replace the vectors.</summary>
    public static void Apply(
        SpectralFunction function,
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> vectors,
        int n,
        Span<double> results)
    {
        using var mapped = new Scratch(values.Length);
        for (var i = 0; i < values.Length; i++)
        {
            mapped.Span[i] = function.Value(values[i]);
        }

        Eigen.Compose(mapped.Span, vectors, n, results);
    }

    /// <summary>
    /// The gradient with respect to X of a loss whose gradient with respect to f(X) is the symmetric G: Vᵀ (K ⊙ V G Vᵀ) V.
    /// It is exact at repeated eigenvalues, where differentiating the eigenvectors would give NaN. The gradients may
    /// replace the cotangents.
    /// </summary>
    public static void Backward(
        SpectralFunction function,
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> vectors,
        ReadOnlySpan<double> cotangents,
        int n,
        Span<double> gradients)
    {
        var count = Sizes.Count(vectors, n);
        var size = n * n;
        Sizes.Require(values, count, n);
        Sizes.Require(cotangents, count * n, n);
        Sizes.Require(gradients, count * n, n);
        using Scratch columns = new(size), inBasis = new(size);
        for (var index = 0; index < count; index++)
        {
            var rows = vectors.Slice(index * size, size);
            Matrix.Transpose(rows, columns.Span, n, n);
            Matrix.Congruence(columns.Span, cotangents.Slice(index * size, size), inBasis.Span, n, n);
            BackwardInBasis(function, values.Slice(index * n, n), inBasis.Span, n);
            Matrix.Congruence(rows, inBasis.Span, gradients.Slice(index * size, size), n, n);
        }
    }

    /// <summary>
    /// G ↦ K ⊙ G in place, for cotangents already in their eigenbases: K[i, j] = (f(λᵢ) − f(λⱼ))/(λᵢ − λⱼ), or the mean
    /// of the two slopes where the eigenvalues are within <see cref="SpectralFunction.Resolution"/> of each other.
    /// </summary>
    public static void BackwardInBasis(SpectralFunction function, ReadOnlySpan<double> values, Span<double> cotangents, int n)
    {
        var count = Sizes.Count(cotangents, n);
        Sizes.Require(values, count, n);
        using var tables = new Scratch(3 * n);
        var mapped = tables.Span[..n];
        var slopes = tables.Span.Slice(n, n);
        var gaps = tables.Span[(2 * n)..];
        for (var index = 0; index < count; index++)
        {
            var lambda = values.Slice(index * n, n);
            for (var i = 0; i < n; i++)
            {
                mapped[i] = function.Value(lambda[i]);
                slopes[i] = function.Slope(lambda[i], mapped[i]);
                gaps[i] = function.Resolution(lambda[i]);
            }

            Weigh(lambda, mapped, slopes, gaps, cotangents.Slice(index * n * n, n * n));
        }
    }

    /// <summary>
    /// Replaces each matrix by its logarithm. Well-conditioned ones need no decomposition. The others are put side by side, and
    /// handed to <paramref name="byDecomposition"/>, which must replace them by theirs.
    /// </summary>
    internal static void Log<TState>(
        Span<double> matrices, int n, TState state, Action<TState, Span<double>, int> byDecomposition)
    {
        var count = Sizes.Count(matrices, n);
        if (n is < LaneLogarithm.Smallest or > LaneLogarithm.Largest)
        {
            byDecomposition(state, matrices, n);
            return;
        }

        using var flags = new Scratch(count);
        var done = new Span<bool>(flags.Pointer, count);
        fixed (double* first = matrices)
        {
            Simd.Run(new LaneLogarithm(first, count, n, (bool*)flags.Pointer));
        }

        using var rest = new Scratch(done.Count(false) * n * n);
        if (!rest.Span.IsEmpty)
        {
            MoveRest(matrices, done, rest.Span, back: false);
            byDecomposition(state, rest.Span, n);
            MoveRest(matrices, done, rest.Span, back: true);
        }
    }

    /// <summary>
    /// As <see cref="BackwardInBasis"/>, for one matrix and any function: its values, slopes and resolutions at the eigenvalues.
    /// </summary>
    internal static void Weigh(
        ReadOnlySpan<double> eigenvalues,
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> slopes,
        ReadOnlySpan<double> gaps,
        Span<double> cotangent)
    {
        var n = eigenvalues.Length;
        Sizes.Require(values, 1, n);
        Sizes.Require(slopes, 1, n);
        Sizes.Require(gaps, 1, n);
        Sizes.Require(cotangent, n, n);
        fixed (double* lambda = eigenvalues, f = values, slope = slopes, gap = gaps, g = cotangent)
        {
            Simd.Run(new DividedDifferences(lambda, f, slope, gap, g, n));
        }
    }

    /// <summary>Puts the matrices that are not done side by side, or back in their places.</summary>
    internal static void MoveRest(Span<double> matrices, ReadOnlySpan<bool> done, Span<double> rest, bool back)
    {
        var size = matrices.Length / done.Length;
        for (var index = 0; index < done.Length; index++)
        {
            if (!done[index])
            {
                var own = matrices.Slice(index * size, size);
                (back ? rest[..size] : own).CopyTo(back ? own : rest);
                rest = rest[size..];
            }
        }
    }
}
