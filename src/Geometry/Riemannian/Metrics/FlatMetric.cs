using System.Numerics.Tensors;

namespace SpdBench.Geometry.Riemannian;

/// <summary>A metric that is Euclidean once each matrix is mapped to a chart.</summary>
internal abstract class FlatMetric(string name) : Metric(name)
{
    protected abstract void ToChart(Span<double> matrices, int n);

    protected abstract DenseMatrix FromChart(DenseMatrix point);

    private protected sealed override (DenseMatrix Mean, bool Converged) Centre(MatrixBatch matrices, double[] shares) =>
        (FromChart(matrices.Average(shares, chunk => ToChart(chunk, matrices.Size))), true);

    private protected sealed override DenseMatrix Between(MatrixBatch matrices, MatrixBatch others)
    {
        var points = others.ToRows(chunk => ToChart(chunk, others.Size));
        var distances = new DenseMatrix(matrices.Count, others.Count);
        matrices.ForEachChunk((row, chunk) =>
        {
            ToChart(chunk, matrices.Size);
            for (var start = 0; start < chunk.Length; start += points.Columns, row++)
            {
                for (var other = 0; other < points.Rows; other++)
                {
                    distances[row, other] = TensorPrimitives.Distance(chunk.Slice(start, points.Columns), points.Row(other));
                }
            }
        });
        return distances;
    }
}
