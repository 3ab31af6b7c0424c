using SpdBench.Datasets.Numerics;
using SpdBench.Models.Networks.Autograd;
using static TorchSharp.torch;

namespace SpdBench.Models.Sleep.Network;

/// <summary>
/// X ↦ second(GELU(first(X + P))), where P holds fixed sinusoids. The maps act on the sum, and there is no residual path.
/// </summary>
internal sealed class PositionBlock(WeightStore weights, string name, RandomState random, int positions, int width)
{
    private readonly Tensor _sinusoids = weights.Fixed(Sinusoids(positions, width), positions, width);
    private readonly Affine _first = Affine.Ordinary(weights, $"{name}.first", random, width, width);
    private readonly Affine _second = Affine.Ordinary(weights, $"{name}.second", random, width, width);

    /// <summary>P[p, 2i] = sin(p ω_i) and P[p, 2i + 1] = cos(p ω_i), with ω_i = 10000^(−2i / width).</summary>
    public static double[] Sinusoids(int positions, int width) =>
    [
        .. from position in Enumerable.Range(0, positions)
           from column in Enumerable.Range(0, width)
           let angle = position * Math.Pow(10000, -(double)(column - (column % 2)) / width)
           select column % 2 == 0 ? Math.Sin(angle) : Math.Cos(angle),
    ];

    public Tensor Apply(Tensor x) => _second.Apply(nn.functional.gelu(_first.Apply(x + _sinusoids)));
}
