using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Spd;

namespace SpdBench.Models.Networks.Layers;

[Layer("rotation", "X ↦ WᵀXW, for a learned orthogonal W: a bimap that keeps the size.", LayerKind.Matrices)]
internal sealed class Rotation : Layer
{
    public override Block Build(LayerContext context)
    {
        var input = context.Input;
        var weight = context.Orthogonal("weight", input.Last);
        return new(input, (x, pass) => SpdOps.Congruence(x, weight(pass))) { Work = 2 * input.Size * input.Last };
    }
}
