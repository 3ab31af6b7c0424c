using System.Numerics.Tensors;
using SpdBench.Geometry.Kernels;

namespace SpdBench.Geometry.Riemannian;

internal sealed class RiemannMetric() : Metric("riemann"), ITangentMap
{
    public ChunkMap LogAt(DenseMatrix reference)
    {
        var whitener = SquareRoots.InverseRoot(reference);
        return matrices =>
        {
            Chunks.Congruence(matrices, whitener);
            Definite.Log(matrices, reference.Rows);
        };
    }

    public ChunkMap ExpAt(DenseMatrix reference)
    {
        var root = SquareRoots.Root(reference);
        return matrices =>
        {
            Chunks.Exp(matrices, reference.Rows);
            Chunks.Congruence(matrices, root);
        };
    }

    /// <summary>
    /// From one decomposition instead of n. With Av = λBv, the pair without channel k has eigenvalues μ such that
    /// φ(t) = Π(μ + t)/Π(λ + t) = Σᵢ uᵢ/(λᵢ + t), where uᵢ is vᵢ[k]² scaled to sum to 1. And since
    /// x² = ∫ ln((cosh s + cosh x)/(cosh s + 1)) ds, Σ ln²μ − Σ ln²λ = ∫ ln(φ(t) φ(1/t) (1 + t)²/(t φ(0))) ds with t = eˢ.
    /// The integrand is even and analytic, so the midpoint rule reaches rounding.
    /// </summary>
    public override double[] DistancesWithoutEachChannel(DenseMatrix a, DenseMatrix b)
    {
        const double Step = 0.5, Tail = 32;
        var (values, vectors) = a.Eigen(b);
        Definite.Require(a.Values, values, a.Rows);
        var nodes = (int)((values.Max(value => Math.Abs(Math.Log(value))) + Tail) / Step);
        double[] t = [.. Enumerable.Range(0, nodes).Select(node => Math.Exp(-(node + 0.5) * Step))];

        // Each is scaled by (1 + t), or by (1 + t)/t, and lacks only the division by Σᵢ vᵢ[k]².
        var squares = vectors.Transposed().Map(entry => entry * entry);
        var near = squares * DenseMatrix.Create(a.Rows, nodes, (i, node) => (1 + t[node]) / (values[i] + t[node]));
        var far = squares * DenseMatrix.Create(a.Rows, nodes, (i, node) => (1 + t[node]) / (1 + (values[i] * t[node])));
        var atZero = squares.Times(Array.ConvertAll(values, value => 1 / value));
        var whole = values.Sum(value => Math.Pow(Math.Log(value), 2));
        return [.. Enumerable.Range(0, a.Rows).Select(channel =>
        {
            var integrand = near.Row(channel);
            TensorPrimitives.Multiply(integrand, far.Row(channel), integrand);
            TensorPrimitives.Divide(integrand, atZero[channel] * TensorPrimitives.Sum(squares.Row(channel)), integrand);
            TensorPrimitives.Log(integrand, integrand);
            return Math.Sqrt(Math.Max(0, whole + (2 * Step * TensorPrimitives.Sum(integrand))));
        })];
    }

    private protected override (DenseMatrix Mean, bool Converged) Centre(MatrixBatch matrices, double[] shares) =>
        KarcherMean.Of(matrices, shares);

    private protected override DenseMatrix Between(MatrixBatch matrices, MatrixBatch others)
    {
        var distances = new DenseMatrix(matrices.Count, others.Count);
        var n = matrices.Size;
        for (var column = 0; column < others.Count; column++)
        {
            var whitener = others[column].Whitener();
            matrices.ForEachChunk((row, chunk) =>
            {
                using var norms = new Scratch(chunk.Length / (n * n));
                Matrix.TriangularCongruence(whitener.Values, chunk, n);
                Definite.LogNorms(chunk, n, norms.Span);
                foreach (var norm in norms.Span)
                {
                    distances[row++, column] = norm;
                }
            });
        }

        return distances;
    }

    private protected override ChunkMap KernelMapAt(DenseMatrix reference) => LogAt(reference);
}
