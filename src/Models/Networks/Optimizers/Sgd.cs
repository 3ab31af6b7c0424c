using SpdBench.Models.Networks.Autograd;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Optimizers;

/// <summary>Stochastic gradient descent: m ← momentum · m + gradient, and the step is −rate · m.</summary>
internal sealed record Sgd(double Momentum) : UpdateRule
{
    public override IEnumerable<long[]> Moments(Weight weight) => [weight.Value.shape];

    public override void Update(WeightState state, Tensor gradient, double rate)
    {
        var value = state.Weight.Value;
        var moment = state.Moments[0].mul_(Momentum);
        if (state.Weight.Manifold is { } manifold)
        {
            moment.add_(manifold.Project(value, gradient).Tangent);
            manifold.Move(value, moment, full(1, -rate, value.dtype, value.device));
        }
        else
        {
            value.add_(moment.add_(gradient), -rate);
        }
    }
}
