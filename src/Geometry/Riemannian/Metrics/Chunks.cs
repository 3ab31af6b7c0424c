using System.Numerics.Tensors;

namespace SpdBench.Geometry.Riemannian;

/// <summary>The small steps from which metrics build their maps.</summary>
internal static class Chunks
{
    /// <summary>X ↦ X + factor·A.</summary>
    public static void Add(Span<double> matrices, DenseMatrix a, double factor = 1)
    {
        for (var start = 0; start < matrices.Length; start += a.Values.Length)
        {
            var matrix = matrices.Slice(start, a.Values.Length);
            TensorPrimitives.MultiplyAdd(a.Values, factor, matrix, matrix);
        }
    }

    /// <summary>X ↦ WᵀXW.</summary>
    public static void Congruence(Span<double> matrices, DenseMatrix w) =>
        Matrix.Congruence(w.Values, matrices, matrices, w.Rows, w.Rows);

    public static void Exp(Span<double> matrices, int n) => Spectral.Apply(SpectralFunction.Exp, matrices, n, matrices);

    /// <summary>X ↦ f(X), one matrix at a time.</summary>
    public static void Each(Span<double> matrices, int n, Func<DenseMatrix, DenseMatrix> function)
    {
        for (var start = 0; start < matrices.Length; start += n * n)
        {
            var matrix = matrices.Slice(start, n * n);
            function(new(n, n, matrix.ToArray())).Values.CopyTo(matrix);
        }
    }

    /// <summary>X ↦ Vᵀ(F ∘ VXVᵀ)V, with Fᵢⱼ a function of eigenvalues i and j.</summary>
    public static ChunkMap InEigenbasis(Eigensystem system, Func<double, double, double> factor)
    {
        var (values, back) = system;
        var forth = back.Transposed();
        var factors = DenseMatrix.Create(values.Length, values.Length, (i, j) => factor(values[i], values[j])).Values;
        return matrices =>
        {
            Congruence(matrices, forth);
            for (var start = 0; start < matrices.Length; start += factors.Length)
            {
                var matrix = matrices.Slice(start, factors.Length);
                TensorPrimitives.Multiply(matrix, factors, matrix);
            }

            Congruence(matrices, back);
        };
    }
}
