using SpdBench.Geometry;

namespace SpdBench.Models.Networks.Tuned;

/// <summary>
/// Means under the affine-invariant metric, on a pool. Any factor of M can stand for M^½ in these formulas,
/// so they use Cholesky's, which needs no decomposition.
/// </summary>
internal sealed class BatchMeans(int steps, double momentum, LayerDiagnostics diagnostics)
{
    private readonly TunedSpectrum _spectrum = new(diagnostics);

    /// <summary>From the arithmetic mean, a fixed number of steps M ← L exp(mean log(L⁻¹XL⁻ᵀ)) Lᵀ.</summary>
    public Batch Of(Batch x)
    {
        var mean = x.Mean();
        for (var step = 0; step < steps; step++)
        {
            var (lower, inverse) = diagnostics.Factor(mean);
            using Batch whitened = x.Congruence(inverse.Transpose()), tangents = _spectrum.Apply(SpectralFunction.Log, whitened);
            mean = _spectrum.Apply(SpectralFunction.Exp, tangents.Mean()).Congruence(lower.Transpose());
        }

        return mean;
    }

    /// <summary>Moves a running mean along the geodesic towards a batch's.</summary>
    public void Follow(Batch running, Batch mean)
    {
        var (lower, inverse) = diagnostics.Factor(running);
        running.Assign(
            _spectrum.Apply(SpectralFunction.Power(momentum), mean.Congruence(inverse.Transpose()))
                .Congruence(lower.Transpose()));
    }
}
