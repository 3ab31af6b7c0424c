using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Spd;

namespace SpdBench.Models.Networks.Layers;

[Layer("reeig", "Raises each eigenvalue to at least a floor.", LayerKind.Matrices)]
internal sealed class ReEig : Layer
{
    [Parameter("The least eigenvalue.", Positive = true)]
    public double Floor { get; init; } = 1e-4;

    public override Block Build(LayerContext context) => new(context.Input with { Rank = int.MaxValue })
    {
        Then = EigenFunction.AtLeast(Floor),
    };
}
