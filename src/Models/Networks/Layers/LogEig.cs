using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Spd;

namespace SpdBench.Models.Networks.Layers;

[Layer("logeig", "The matrix logarithm, after which ordinary layers can follow.", LayerKind.Matrices)]
internal sealed class LogEig : Layer
{
    public override Block Build(LayerContext context)
    {
        context.RequireFullRank();
        return new(context.Input with { Kind = LayerKind.Symmetric }) { Then = EigenFunction.Log };
    }
}
