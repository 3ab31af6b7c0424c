using SpdBench.Geometry.Kernels;

namespace SpdBench.Geometry;

/// <summary>Functions of symmetric matrices, f(X) = Vᵀ diag(f(λ)) V, and their derivatives.</summary>
public static class Spectral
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
    public static void Apply(SpectralFunction function, ReadOnlySpan<double> values, ReadOnlySpan<double> vectors, int n, Span<double> results)
    {
        using var mapped = new Scratch(values.Length);
        for (var i = 0; i < values.Length; i++)
        {
            mapped.Span[i] = function.Value(values[i]);
        }

        Eigen.Compose(mapped.Span, vectors, n, results);
    }
}
