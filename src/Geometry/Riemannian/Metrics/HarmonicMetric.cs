namespace SpdBench.Geometry.Riemannian;

internal sealed class HarmonicMetric() : FlatMetric("harmonic")
{
    public static void Invert(Span<double> matrices, int n) => Chunks.Each(matrices, n, matrix => matrix.Inverse());

    protected override void ToChart(Span<double> matrices, int n) => Invert(matrices, n);

    protected override DenseMatrix FromChart(DenseMatrix point) => point.Inverse();
}
