namespace SpdBench.Geometry.Riemannian;

/// <summary>With C = LLᵀ, a change D of the factor is the tangent vector LDᵀ + DLᵀ.</summary>
internal sealed class LogCholMetric() : FlatMetric("logchol"), ITangentMap
{
    public ChunkMap LogAt(DenseMatrix reference)
    {
        var lower = reference.Cholesky();
        var n = reference.Rows;
        return matrices => Chunks.Each(matrices, n, matrix =>
        {
            var factor = matrix.Cholesky();
            var change = DenseMatrix.Create(
                n,
                n,
                (i, j) => i == j ? lower[i, i] * Math.Log(factor[i, i] / lower[i, i]) : factor[i, j] - lower[i, j]);
            var half = lower.TimesTransposed(change);
            return half + half.Transposed();
        });
    }

    public ChunkMap ExpAt(DenseMatrix reference)
    {
        var lower = reference.Cholesky();
        var whitener = reference.Whitener();
        var n = reference.Rows;
        return matrices => Chunks.Each(matrices, n, vector =>
        {
            var whitened = vector.Congruence(whitener);
            var change = lower * DenseMatrix.Create(n, n, (i, j) => i > j ? whitened[i, j] : i == j ? whitened[i, i] / 2 : 0);
            var factor = DenseMatrix.Create(
                n,
                n,
                (i, j) => i == j ? lower[i, i] * Math.Exp(change[i, i] / lower[i, i]) : lower[i, j] + change[i, j]);
            return factor.TimesTransposed(factor);
        });
    }

    protected override void ToChart(Span<double> matrices, int n)
    {
        Definite.Factor(matrices, n);
        for (var row = 0; row < matrices.Length / n; row++)
        {
            matrices[(row * n) + (row % n)] = Math.Log(matrices[(row * n) + (row % n)]);
        }
    }

    protected override DenseMatrix FromChart(DenseMatrix point)
    {
        var factor = DenseMatrix.Create(point.Rows, point.Rows, (i, j) => i == j ? Math.Exp(point[i, i]) : point[i, j]);
        return factor.TimesTransposed(factor);
    }
}
