using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Spd;

namespace SpdBench.Models.Networks.Layers;

[Layer("bimap", "X ↦ WᵀXW, for a learned W with orthonormal columns.", LayerKind.Matrices)]
internal sealed class BiMap : Layer
{
    [Parameter("The side of the matrices that it gives.", Min = 1, Max = SpdNetCheck.MaxSize)]
    public required int Size { get; init; }

    public override Block Build(LayerContext context)
    {
        var input = context.Input;
        var n = input.Last;
        context.Require(Size <= n, $"has size {Size}, but is given {input}. A larger matrix would be singular: use {n} or less.");
        var frame = context.Frame("weight", n, Size);
        return new(input.WithLast(2, Size, Size), (x, pass) => SpdOps.Congruence(x, frame(pass)))
        {
            Work = input.Groups * n * Size * (n + Size),
        };
    }
}
