namespace SpdBench.Geometry.Riemannian;

/// <summary>Its tangent vector is the derivative of exp at log C, applied to log X − log C.</summary>
internal sealed class LogEuclidMetric() : FlatMetric("logeuclid"), ITangentMap
{
    /// <summary>Takes each logarithm once for both.</summary>
    public override (DenseMatrix Mean, DenseMatrix Vectors) ToTangentAtMean(
        MatrixBatch matrices,
        IReadOnlyList<double>? weights = null,
        Action<string>? warn = null)
    {
        var logarithms = matrices.Map(chunk => ToChart(chunk, matrices.Size));
        var mean = FromChart(Euclid.Mean(logarithms, weights));
        return (mean, HalfVectors.Pack(logarithms, FromLogarithmsAt(mean)));
    }

    public ChunkMap LogAt(DenseMatrix reference)
    {
        var fromLogarithms = FromLogarithmsAt(reference);
        return matrices =>
        {
            ToChart(matrices, reference.Rows);
            fromLogarithms(matrices);
        };
    }

    public ChunkMap ExpAt(DenseMatrix reference)
    {
        var system = reference.PositiveEigen();
        var logarithm = system.Compose(Math.Log);
        var derivative = Chunks.InEigenbasis(system, (a, b) => 1 / LogarithmicMean(a, b));
        return matrices =>
        {
            derivative(matrices);
            Chunks.Add(matrices, logarithm);
            Chunks.Exp(matrices, reference.Rows);
        };
    }

    protected override void ToChart(Span<double> matrices, int n) => Definite.Log(matrices, n);

    protected override DenseMatrix FromChart(DenseMatrix point) => point.Eigen().Compose(Math.Exp);

    private protected override ChunkMap KernelMapAt(DenseMatrix reference)
    {
        var logarithm = reference.PositiveEigen().Compose(Math.Log);
        return matrices =>
        {
            ToChart(matrices, reference.Rows);
            Chunks.Add(matrices, logarithm, -1);
        };
    }

    private static ChunkMap FromLogarithmsAt(DenseMatrix reference)
    {
        var system = reference.PositiveEigen();
        var logarithm = system.Compose(Math.Log);
        var derivative = Chunks.InEigenbasis(system, LogarithmicMean);
        return matrices =>
        {
            Chunks.Add(matrices, logarithm, -1);
            derivative(matrices);
        };
    }

    /// <summary>(a − b)/(ln a − ln b), in a form that loses nothing when the two are close.</summary>
    private static double LogarithmicMean(double a, double b)
    {
        var half = Math.Log(a / b) / 2;
        return Math.Sqrt(a * b) * (half == 0 ? 1 : Math.Sinh(half) / half);
    }
}
