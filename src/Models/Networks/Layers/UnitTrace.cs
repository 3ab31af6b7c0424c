using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Spd;

namespace SpdBench.Models.Networks.Layers;

[Layer("unit_trace", "Divides each matrix by its trace, so that only the shares of the power remain.", LayerKind.Matrices)]
internal sealed class UnitTrace : Layer
{
    public override Block Build(LayerContext context) => new(context.Input, (x, _) => x / SpdOps.Trace(x));
}
