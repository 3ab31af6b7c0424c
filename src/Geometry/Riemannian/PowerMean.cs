namespace SpdBench.Geometry.Riemannian;

/// <summary>The power mean of exponent p: the M for which Σ wᵢ (M^-½ Xᵢ M^-½)^p = I.</summary>
internal static class PowerMean
{
    private const int MaxSteps = 500;
    private const double Tolerance = 1e-9;

    /// <summary>
    /// Nearer to 0, a power is lost in rounding, and the mean is the Riemannian one to as many digits.
    /// </summary>
    private const double LeastPower = 1e-6;

    public static DenseMatrix Of(
        MatrixBatch matrices, double power, IReadOnlyList<double>? weights, Action<string>? warn)
    {
        // Also refuses matrices that are not positive definite, of which a power would be NaN.
        var start = (power == -1 ? Metric.Harmonic : power == 1 ? Metric.Euclid : Metric.Riemann)
            .Mean(matrices, weights, warn);
        if (Math.Abs(power) is 1 or < LeastPower)
        {
            return start;
        }

        // Congedo, Barachant and Kharati Koopaei's fixed point, on a W with WᵀMW = I.
        var shares = Shares.Of(weights, matrices.Count);
        var whitener = start.Whitener();
        var converged = false;
        for (var step = 0; step < MaxSteps && !converged; step++)
        {
            var current = whitener;
            var average = matrices.Average(shares, chunk =>
            {
                Chunks.Congruence(chunk, current);
                Spectral.Apply(SpectralFunction.Power(power), chunk, matrices.Size, chunk);
            });
            whitener *= average.PositiveEigen().Compose(value => Math.Pow(value, -0.375 / power));
            var error = average.PlusDiagonal(-1).Norm() / Math.Sqrt(matrices.Size);
            converged = error <= Tolerance * Math.Max(Math.Abs(power), 1e-3);
        }

        if (!converged)
        {
            warn?.Invoke(
                $"The power mean of exponent {power} did not converge, which happens when matrices "
                + "are nearly singular.");
        }

        return whitener.TimesTransposed(whitener).Inverse();
    }
}
