namespace SpdBench.Models.Networks.Tuned;

/// <summary>X ↦ WᵀXW. The backward pass reuses XW.</summary>
/// <param name="takesData">The data need no gradient, so none is computed.</param>
internal sealed class TunedBiMap(TunedWeight weight, bool takesData) : TunedLayer
{
    private Batch _w = null!;
    private Batch _right = null!;

    public override Batch Forward(Batch x, bool training)
    {
        _w = weight.Forward();
        if (!training)
        {
            return x.Congruence(_w);
        }

        _right = x * _w;
        return _w.SymmetricProduct(_right);
    }

    public override Batch Backward(Batch gradient)
    {
        weight.Backward(_right.SumOfProducts(gradient, 2));
        return takesData ? gradient : gradient.Congruence(_w.Transpose());
    }

    public override void Sync(Archive archive) => weight.Sync(archive);
}
