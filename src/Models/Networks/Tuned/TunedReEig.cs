using SpdBench.Geometry;

namespace SpdBench.Models.Networks.Tuned;

/// <summary>
/// λ ↦ max(λ, floor). If every X − floor·I has a Cholesky factor, no eigenvalue is below the floor and the batch passes
/// undecomposed.
/// </summary>
internal sealed class TunedReEig(BatchPool pool, int n, double floor, LayerDiagnostics diagnostics) : TunedLayer
{
    private readonly Batch _identity = pool.KeepIdentity(n, n);
    private readonly SpectralLayer _clamp = new(SpectralFunction.Clamp(floor), diagnostics);
    private bool _clamped;

    public override Batch Forward(Batch x, bool training)
    {
        using (var lowered = x.Mix(1, _identity, -floor))
        {
            using var factor = lowered.Factor(invert: false)?.Lower;
            _clamped = factor is null;
        }

        return _clamped ? _clamp.Forward(x, training) : x;
    }

    public override Batch Backward(Batch gradient) => _clamped ? _clamp.Backward(gradient) : gradient;
}
