namespace SpdBench.Geometry.Riemannian;

internal sealed class EuclidMetric() : FlatMetric("euclid"), ITangentMap
{
    public ChunkMap LogAt(DenseMatrix reference) => matrices => Chunks.Add(matrices, reference, -1);

    public ChunkMap ExpAt(DenseMatrix reference) => matrices => Chunks.Add(matrices, reference);

    protected override void ToChart(Span<double> matrices, int n)
    {
    }

    protected override DenseMatrix FromChart(DenseMatrix point) => point;

    private protected override ChunkMap KernelMapAt(DenseMatrix reference) => LogAt(reference);
}
