using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Layers;

[Layer(
    "linear",
    "An affine map of all values. Without a size it is a head: it gives a score for each class, or the target.",
    LayerKind.Signals,
    LayerKind.Symmetric,
    LayerKind.Vectors)]
internal sealed class LinearMap : Layer
{
    [Parameter("The values that it gives, as a hidden layer.", Min = 1, Max = 1 << 20)]
    public int? Size { get; init; }

    [Parameter("Whether it adds a learned bias.")]
    public bool Bias { get; init; } = true;

    [Parameter("After each step, the weights of an output are shortened to at most this length.", Positive = true, AddedLater = true)]
    public double? MaxNorm { get; init; }

    public override Block Build(LayerContext context)
    {
        var inputs = (long)context.Input.Size;
        var outputs = Size ?? context.Outputs;
        var bound = 1 / Math.Sqrt(inputs);
        var weight = context.Limited("weight", bound, MaxNorm, outputs, inputs);
        var bias = Bias ? context.Uniform("bias", bound, outputs) : null;
        var output = context.Input.Vector(outputs, Size is null ? LayerKind.Scores : LayerKind.Vectors);
        return new(output, (x, pass) => nn.functional.linear(x.flatten(1), weight(pass), bias?.Invoke(pass)))
        {
            Work = inputs * outputs,
        };
    }
}
