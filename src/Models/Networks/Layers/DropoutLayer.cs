using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;

namespace SpdBench.Models.Networks.Layers;

[Layer(
    "dropout",
    "In training, sets a random share of the values to 0, and scales up the rest.",
    LayerKind.Signals,
    LayerKind.Vectors)]
internal sealed class DropoutLayer : Layer
{
    [Parameter("The share that is dropped.", Min = 0, Max = 0.95)]
    public double Rate { get; init; } = 0.5;

    public override Block Build(LayerContext context) => new(context.Input, (x, pass) => pass.Dropout(Rate).Apply(x));
}
