using System.Numerics.Tensors;

namespace SpdBench.Geometry.Riemannian;

internal sealed class LogDetMetric() : Metric("logdet")
{
    /// <summary>M⁻¹ = Σ wᵢ ((Xᵢ + M)/2)⁻¹.</summary>
    private protected override (DenseMatrix Mean, bool Converged) Centre(MatrixBatch matrices, double[] shares) =>
        FixedPoint(matrices.Average(shares), mean => matrices.Average(shares, chunk =>
        {
            Midpoints(chunk, mean);
            HarmonicMetric.Invert(chunk, mean.Rows);
        }).Inverse());

    private protected override DenseMatrix Between(MatrixBatch matrices, MatrixBatch others)
    {
        var rows = LogDeterminants(matrices);
        var columns = LogDeterminants(others);
        var midpoints = Enumerable.Range(0, others.Count).Select(other => LogDeterminants(matrices, others[other])).ToList();
        return DenseMatrix.Create(
            matrices.Count,
            others.Count,
            (row, column) => Math.Sqrt(Math.Max(0, midpoints[column][row] - ((rows[row] + columns[column]) / 2))));
    }

    /// <summary>Of each matrix, or of its midpoint with another.</summary>
    private static double[] LogDeterminants(MatrixBatch matrices, DenseMatrix? other = null)
    {
        var results = new double[matrices.Count];
        var n = matrices.Size;
        matrices.ForEachChunk((index, chunk) =>
        {
            if (other is not null)
            {
                Midpoints(chunk, other);
            }

            Definite.Factor(chunk, n);
            for (var start = 0; start < chunk.Length; start += n * n)
            {
                results[index++] = Cholesky.LogDeterminant(chunk.Slice(start, n * n), n);
            }
        });
        return results;
    }

    private static void Midpoints(Span<double> matrices, DenseMatrix other)
    {
        Chunks.Add(matrices, other);
        TensorPrimitives.Multiply(matrices, 0.5, matrices);
    }
}
