namespace SpdBench.Models.Networks.Tuned;

/// <summary>L ↦ LLᵀ.</summary>
internal sealed class GramLayer : TunedLayer
{
    private Batch _lower = null!;

    public override Batch Forward(Batch x, bool training)
    {
        _lower = x;
        using var upper = x.Transpose();
        return upper.SymmetricProduct(upper);
    }

    public override Batch Backward(Batch gradient)
    {
        using var twice = 2 * gradient;
        return twice * _lower;
    }
}
