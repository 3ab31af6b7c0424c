using SpdBench.Datasets.Numerics;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Autograd;

/// <summary>x Wᵀ + b, over the last dimension.</summary>
internal sealed class Affine(Tensor weight, Tensor bias)
{
    /// <summary>Weights and biases uniform on ±1/√inputs, as PyTorch starts them.</summary>
    public static Affine Ordinary(WeightStore weights, string name, RandomState random, int inputs, int outputs) => new(
        weights.Uniform($"{name}.weight", random, 1 / Math.Sqrt(inputs), outputs, inputs),
        weights.Uniform($"{name}.bias", random, 1 / Math.Sqrt(inputs), outputs));

    /// <summary>Weights uniform on ± <paramref name="bound"/>, and biases that start at zero.</summary>
    public static Affine Bounded(WeightStore weights, string name, RandomState random, int inputs, int outputs, double bound) =>
        new(weights.Uniform($"{name}.weight", random, bound, outputs, inputs), weights.Filled($"{name}.bias", 0, outputs));

    public Tensor Apply(Tensor x) => nn.functional.linear(x, weight, bias);
}
