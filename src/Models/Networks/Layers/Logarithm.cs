using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;

namespace SpdBench.Models.Networks.Layers;

[Layer("log", "ln max(x, floor), of each value.", LayerKind.Signals, LayerKind.Vectors)]
internal sealed class Logarithm : Layer
{
    [Parameter("The least value whose logarithm is taken.", Positive = true)]
    public double Floor { get; init; } = 1e-6;

    public override Block Build(LayerContext context) => new(context.Input, (x, pass) =>
    {
        pass.WarnIf(
            x.le(Floor).to(x.dtype).mean().gt(0.25),
            "over a quarter of the values lie below the floor, and are lost. "
            + "Put square before it, lower the floor, or rescale the data.");
        return x.clamp_min(Floor).log();
    });
}
