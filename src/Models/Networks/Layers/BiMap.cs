using SpdBench.Models.Networks.Algebra;
using SpdBench.Models.Networks.Optimizers;

namespace SpdBench.Models.Networks.Layers;

/// <summary>X ↦ WᵀXW. The backward pass reuses XW.</summary>
/// <param name="takesData">The data need no gradient, so none is computed.</param>
internal sealed class BiMap(Weight weight, bool takesData) : Layer
{
    private Batch _w = null!;
    private Batch _right = null!;

    public override Batch Forward(Batch x, bool training)
    {
        _w = weight.Forward();
        return training ? _w.SymmetricProduct(_right = x * _w) : x.Congruence(_w);
    }

    public override Batch Backward(Batch gradient)
    {
        weight.Backward(_right.SumOfProducts(gradient, 2));
        return takesData ? gradient : gradient.Congruence(_w.Transpose());
    }

    public override void Sync(Archive archive) => weight.Sync(archive);
}
