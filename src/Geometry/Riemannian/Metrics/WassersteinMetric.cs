using System.Numerics.Tensors;
using SpdBench.Geometry.Kernels;

namespace SpdBench.Geometry.Riemannian;

/// <summary>The map that carries C to X is T = C^-½ (C^½ X C^½)^½ C^-½, and the tangent vector is TC + CT − 2C.</summary>
internal sealed class WassersteinMetric() : Metric("wasserstein"), ITangentMap
{
    public ChunkMap LogAt(DenseMatrix reference)
    {
        var system = reference.PositiveEigen();
        var root = system.Compose(Math.Sqrt);
        var symmetrise = Chunks.InEigenbasis(system, (a, b) => (a + b) / Math.Sqrt(a * b));
        return matrices =>
        {
            CrossRoots(matrices, root);
            symmetrise(matrices);
            Chunks.Add(matrices, reference, -2);
        };
    }

    public ChunkMap ExpAt(DenseMatrix reference)
    {
        var solveLyapunov = Chunks.InEigenbasis(reference.PositiveEigen(), (a, b) => 1 / (a + b));
        return matrices =>
        {
            solveLyapunov(matrices);
            Chunks.Each(matrices, reference.Rows, change => reference.Congruence(change.PlusDiagonal(1)));
        };
    }

    /// <summary>M ← T̄MT̄, with T̄ the mean of the maps from M.</summary>
    private protected override (DenseMatrix Mean, bool Converged) Centre(MatrixBatch matrices, double[] shares) =>
        FixedPoint(matrices.Average(shares), mean =>
    {
        var system = mean.PositiveEigen();
        var root = system.Compose(Math.Sqrt);
        var half = matrices.Average(shares, chunk => CrossRoots(chunk, root)) * system.Compose(value => 1 / Math.Sqrt(value));
        return half.TransposedTimes(half);
    });

    private protected override DenseMatrix Between(MatrixBatch matrices, MatrixBatch others)
    {
        var distances = new DenseMatrix(matrices.Count, others.Count);
        var n = matrices.Size;
        for (var column = 0; column < others.Count; column++)
        {
            var lower = others[column].Cholesky();
            var trace = others[column].Trace();
            matrices.ForEachChunk((row, chunk) =>
            {
                using Scratch crossed = new(chunk.Length), values = new(chunk.Length / n);
                Matrix.Congruence(lower.Values, chunk, crossed.Span, n, n);
                Eigen.Values(crossed.Span, n, values.Span);
                Roots(values.Span, n);
                for (var start = 0; start < values.Span.Length; start += n)
                {
                    var overlap = TensorPrimitives.Sum(values.Span.Slice(start, n));
                    distances[row++, column] = Math.Sqrt(
                        Math.Max(0, trace + Matrix.Trace(chunk.Slice(start * n, n * n), n) - (2 * overlap)));
                }
            });
        }

        return distances;
    }

    /// <summary>X ↦ (C^½ X C^½)^½.</summary>
    private static void CrossRoots(Span<double> matrices, DenseMatrix root)
    {
        using var values = new Scratch(matrices.Length / root.Rows);
        Chunks.Congruence(matrices, root);
        Eigen.DecomposeBatch(matrices, root.Rows, values.Span, matrices);
        Roots(values.Span, root.Rows);
        Eigen.Compose(values.Span, matrices, root.Rows, matrices);
    }

    // C^½ X C^½ has the square of a condition number, so rounding may take its least eigenvalues just under 0.
    private static void Roots(Span<double> values, int n)
    {
        for (var index = 0; index < values.Length; index++)
        {
            var largest = values[(index / n * n) + n - 1];
            values[index] = values[index] >= -1e-12 * largest
                ? Math.Sqrt(Math.Max(0, values[index]))
                : throw new NotPositiveDefiniteException(double.IsFinite(largest));
        }
    }
}
