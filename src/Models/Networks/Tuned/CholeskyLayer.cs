namespace SpdBench.Models.Networks.Tuned;

/// <summary>X ↦ L, where X = LLᵀ. Only the lower triangle of a cotangent matters.</summary>
internal sealed class CholeskyLayer(LayerDiagnostics diagnostics) : TunedLayer
{
    private Batch _lower = null!;
    private Batch _inverse = null!;

    public override Batch Forward(Batch x, bool training)
    {
        (_lower, _inverse) = diagnostics.Factor(x);
        return _lower;
    }

    /// <summary>½ L⁻ᵀ S L⁻¹, where S is the symmetric matrix that has the lower triangle of LᵀG.</summary>
    public override Batch Backward(Batch gradient)
    {
        using Batch half = 0.5 * gradient, inner = _lower.SymmetricProduct(half);
        return inner.Congruence(_inverse);
    }
}
