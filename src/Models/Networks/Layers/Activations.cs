using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Layers;

/// <summary>A function of each value alone.</summary>
internal abstract class Activation : Layer
{
    public sealed override Block Build(LayerContext context) => new(context.Input, (x, _) => Apply(x));

    protected abstract Tensor Apply(Tensor x);
}

[Layer("relu", "max(x, 0).", LayerKind.Signals, LayerKind.Vectors)]
internal sealed class Relu : Activation
{
    protected override Tensor Apply(Tensor x) => x.relu();
}

[Layer("leaky_relu", "x where it is positive, and slope · x elsewhere.", LayerKind.Signals, LayerKind.Vectors)]
internal sealed class LeakyRelu : Activation
{
    [Parameter("The slope below 0.", Min = 0, Max = 1)]
    public double Slope { get; init; } = 0.01;

    protected override Tensor Apply(Tensor x) => nn.functional.leaky_relu(x, Slope);
}

[Layer("elu", "x where it is positive, and eˣ − 1 elsewhere.", LayerKind.Signals, LayerKind.Vectors)]
internal sealed class Elu : Activation
{
    protected override Tensor Apply(Tensor x) => nn.functional.elu(x, 1);
}

[Layer("gelu", "x · Φ(x), for the normal distribution function Φ.", LayerKind.Signals, LayerKind.Vectors)]
internal sealed class Gelu : Activation
{
    protected override Tensor Apply(Tensor x) => nn.functional.gelu(x);
}

[Layer("tanh", "The hyperbolic tangent.", LayerKind.Signals, LayerKind.Vectors)]
internal sealed class Tanh : Activation
{
    protected override Tensor Apply(Tensor x) => x.tanh();
}

[Layer("square", "x². With pool and log after it, it gives the logarithm of the power.", LayerKind.Signals, LayerKind.Vectors)]
internal sealed class Square : Activation
{
    protected override Tensor Apply(Tensor x) => x.square();
}
