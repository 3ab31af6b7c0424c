using SpdBench.Models.Networks.Algebra;

namespace SpdBench.Models.Networks.Layers;

/// <summary>L ↦ LLᵀ.</summary>
internal sealed class GramLayer : Layer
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
