using SpdBench.Models.Networks.Autograd;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Optimizers;

/// <summary>
/// Zeiler's Adadelta, for free entries. Its moments are the means of the squared gradients and of the squared steps.
/// </summary>
internal sealed record Adadelta : UpdateRule
{
    private const double Decay = 0.95;
    private const double Epsilon = 1e-7;

    public override IEnumerable<long[]> Moments(Weight weight) => weight.Manifold is null
        ? [weight.Value.shape, weight.Value.shape]
        : throw new NotSupportedException("Adadelta cannot move a weight on a manifold.");

    public override void Update(WeightState state, Tensor gradient, double rate)
    {
        var gradients = state.Moments[0];
        var steps = state.Moments[1];
        gradients.mul_(Decay).addcmul_(gradient, gradient, 1 - Decay);
        var step = gradient.mul_((steps + Epsilon).div_(gradients + Epsilon).sqrt_());
        steps.mul_(Decay).addcmul_(step, step, 1 - Decay);
        state.Weight.Value.add_(step, -rate);
    }
}
