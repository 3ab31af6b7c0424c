namespace SpdBench.Geometry.Riemannian;

internal sealed class KullbackMetric() : Metric("kullback_sym")
{
    /// <summary>Halfway along the Riemannian geodesic from the arithmetic mean to the harmonic.</summary>
    private protected override (DenseMatrix Mean, bool Converged) Centre(MatrixBatch matrices, double[] shares)
    {
        var arithmetic = matrices.Average(shares);
        var harmonic = Harmonic.Mean(matrices, shares);
        return (
            harmonic.Congruence(arithmetic.Whitener())
                .PositiveEigen()
                .Compose(Math.Sqrt)
                .Congruence(arithmetic.Cholesky().Transposed()),
            true);
    }

    // The trace of a product of symmetric matrices is the inner product of their entries.
    private protected override DenseMatrix Between(MatrixBatch matrices, MatrixBatch others) =>
        (matrices.ToRows().TimesTransposed(Inverses(others)) + Inverses(matrices).TimesTransposed(others.ToRows()))
            .Map(traces => Math.Max(0, (traces / 2) - matrices.Size));

    private static DenseMatrix Inverses(MatrixBatch matrices) =>
        matrices.ToRows(chunk => HarmonicMetric.Invert(chunk, matrices.Size));
}
