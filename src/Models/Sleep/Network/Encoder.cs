using SpdBench.Datasets.Numerics;
using SpdBench.Models.Networks.Autograd;
using static TorchSharp.torch;

namespace SpdBench.Models.Sleep.Network;

/// <summary>A position block, then layers that start as copies of one draw.</summary>
internal sealed class Encoder
{
    private readonly PositionBlock _position;
    private readonly EncoderLayer[] _layers;

    public Encoder(WeightStore weights, string name, RandomState random, int positions, EncoderSizes sizes)
    {
        _position = new PositionBlock(weights, $"{name}.position", random, positions, sizes.Width);
        var draw = (uint)random.Below(int.MaxValue);
        _layers =
        [
            .. Enumerable.Range(0, sizes.Layers).Select(index =>
                new EncoderLayer(weights, $"{name}.layer{index}", new RandomState(draw), sizes)),
        ];
    }

    public Tensor Apply(Tensor x, Dropout dropout) =>
        _layers.Aggregate(_position.Apply(x), (current, layer) => layer.Apply(current, dropout));
}
