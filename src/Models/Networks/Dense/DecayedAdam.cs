using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Dense;

/// <summary>Adam with weight decay added to the gradient, and SPDTransNet's ε.</summary>
internal sealed class DecayedAdam(WeightStore weights, double weightDecay) : MomentOptimiser(weights)
{
    private const double FirstDecay = 0.9;
    private const double SecondDecay = 0.999;
    private const double Epsilon = 1e-7;

    protected override void Update(Tensor weight, Tensor gradient, Tensor first, Tensor second, double rate)
    {
        gradient.add_(weight, weightDecay);
        first.mul_(FirstDecay).add_(gradient, 1 - FirstDecay);
        second.mul_(SecondDecay).addcmul_(gradient, gradient, 1 - SecondDecay);
        var scale = gradient.copy_(second).sqrt_().div_(Math.Sqrt(1 - Math.Pow(SecondDecay, Steps))).add_(Epsilon);
        weight.addcdiv_(first, scale, -rate / (1 - Math.Pow(FirstDecay, Steps)));
    }
}
