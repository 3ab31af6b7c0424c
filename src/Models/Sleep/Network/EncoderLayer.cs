using SpdBench.Datasets.Numerics;
using SpdBench.Models.Networks.Autograd;
using static TorchSharp.torch;

namespace SpdBench.Models.Sleep.Network;

/// <summary>Attention and a feed-forward block, each normalised after its residual sum.</summary>
internal sealed class EncoderLayer(WeightStore weights, string name, RandomState random, EncoderSizes sizes)
{
    private readonly Attention _attention = Attention.Of(weights, $"{name}.attention", random, sizes);
    private readonly Affine _widen = Affine.Ordinary(weights, $"{name}.ff1", random, sizes.Width, sizes.FeedForward);
    private readonly Affine _narrow = Affine.Ordinary(weights, $"{name}.ff2", random, sizes.FeedForward, sizes.Width);
    private readonly Norm _firstNorm = new(weights, $"{name}.norm1", sizes.Width);
    private readonly Norm _secondNorm = new(weights, $"{name}.norm2", sizes.Width);

    public Tensor Apply(Tensor x, Dropout dropout)
    {
        using var scope = NewDisposeScope();
        var y = _firstNorm.Apply(x + dropout.Apply(_attention.Apply(x, dropout)));
        var hidden = dropout.Apply(_widen.Apply(y).relu());
        return _secondNorm.Apply(y + dropout.Apply(_narrow.Apply(hidden))).MoveToOuterDisposeScope();
    }

    private sealed class Norm(WeightStore weights, string name, int width)
    {
        private readonly Tensor _gain = weights.Filled($"{name}.gain", 1, width);
        private readonly Tensor _bias = weights.Filled($"{name}.bias", 0, width);

        public Tensor Apply(Tensor x) => nn.functional.layer_norm(x, [width], _gain, _bias, eps: 1e-5);
    }
}
