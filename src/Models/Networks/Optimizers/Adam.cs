using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Torch;
using TorchSharp;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Optimizers;

/// <summary>
/// Adam: the step is −rate · m̂/(√v̂ + ε). On a manifold, v is one number for each matrix, and m is carried along with the point.
/// </summary>
/// <param name="AmsGrad">Whether the greatest v so far stands for v.</param>
internal sealed record Adam(bool AmsGrad, double Epsilon = AmsGradStep.Epsilon) : UpdateRule
{
    private const double FirstDecay = AmsGradStep.Beta1;
    private const double SecondDecay = AmsGradStep.Beta2;

    public override IEnumerable<long[]> Moments(Weight weight)
    {
        var shape = weight.Value.shape;
        var second = weight.Manifold is null ? shape : [.. shape[..^2], 1, 1];
        return AmsGrad ? [shape, second, second] : [shape, second];
    }

    public override void Update(WeightState state, Tensor gradient, double rate)
    {
        var value = state.Weight.Value;
        var first = state.Moments[0];
        var correctedRate = -rate / (1 - Math.Pow(FirstDecay, state.Steps));
        if (this is { AmsGrad: true, Epsilon: AmsGradStep.Epsilon } && state.Weight.Manifold is null
            && TryOnHost(state, gradient, rate))
        {
            return;
        }

        var second = state.Moments[1].mul_(SecondDecay);
        if (state.Weight.Manifold is not { } manifold)
        {
            first.mul_(FirstDecay).add_(gradient, 1 - FirstDecay);
            second.addcmul_(gradient, gradient, 1 - SecondDecay);
            value.addcdiv_(first, Divisor(state, spare: gradient), correctedRate);
            return;
        }

        var (tangent, squaredLength) = manifold.Project(value, gradient);
        first.mul_(FirstDecay).add_(tangent, 1 - FirstDecay);
        second.add_(squaredLength, 1 - SecondDecay);
        manifold.Move(value, first, Divisor(state, spare: squaredLength).reciprocal_().mul_(correctedRate));
    }

    /// <summary>AMSGrad on a CPU's doubles in one pass, where libtorch takes ten.</summary>
    private static bool TryOnHost(WeightState state, Tensor gradient, double rate)
    {
        if (gradient.device_type != DeviceType.CPU || gradient.dtype != ScalarType.Float64)
        {
            return false;
        }

        Span<double> Moment(int index) => ComputeDevice.Doubles(state.Moments[index]);
        var values = ComputeDevice.Doubles(state.Weight.Value);
        AmsGradStep.Of(rate, state.Steps).Apply(
            values,
            ComputeDevice.Doubles(gradient.contiguous()),
            Moment(0),
            Moment(1),
            Moment(2));
        return true;
    }

    /// <summary>√v̂ + ε, written over a tensor that is no longer needed.</summary>
    private Tensor Divisor(WeightState state, Tensor spare)
    {
        var second = state.Moments[1];
        if (AmsGrad)
        {
            second = state.Moments[2].copy_(maximum(state.Moments[2], second));
        }

        return spare.copy_(second).sqrt_().div_(Math.Sqrt(1 - Math.Pow(SecondDecay, state.Steps))).add_(Epsilon);
    }
}
