using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Dense;

/// <summary>Zeiler's Adadelta, whose means are those of the squared gradients and of the squared steps.</summary>
internal sealed class Adadelta(WeightStore weights) : MomentOptimiser(weights)
{
    private const double Decay = 0.95;
    private const double Epsilon = 1e-7;

    protected override void Update(Tensor weight, Tensor gradient, Tensor first, Tensor second, double rate)
    {
        first.mul_(Decay).addcmul_(gradient, gradient, 1 - Decay);
        var step = gradient.mul_((second + Epsilon).div_(first + Epsilon).sqrt_());
        second.mul_(Decay).addcmul_(step, step, 1 - Decay);
        weight.add_(step, -rate);
    }
}
