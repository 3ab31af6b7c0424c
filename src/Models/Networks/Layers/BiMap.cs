using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Spd;

namespace SpdBench.Models.Networks.Layers;

[Layer("bimap", "X ↦ WᵀXW, for a learned W with orthonormal columns.", LayerKind.Matrices)]
internal sealed class BiMap : Layer
{
    [Parameter("The side of the matrices that it gives.", Min = 1, Max = SpdNetCheck.MaxSize)]
    public required int Size { get; init; }

    [Parameter(
        "How W is drawn, unless the optimiser is adam or sgd. From a matrix that is uniform on [0, 1]: leading (LieBN), "
        + "singular (RMLR) or polar (TSMNet). Or random.",
        AddedLater = true)]
    public FrameStart Start { get; init; }

    public override Block Build(LayerContext context)
    {
        var input = context.Input;
        var n = input.Last;
        context.Require(Size <= n, $"has size {Size}, but is given {input}. A larger matrix would be singular: use {n} or less.");
        if (Start is FrameStart.Singular or FrameStart.Polar && !context.Riemannian && !context.Retracts)
        {
            context.Warn("ignores start with the optimisers adam and sgd.");
        }

        var frame = context.Frame("weight", n, Size, Start);
        return new(input.WithLast(2, Size, Size), (x, pass) => SpdOps.Congruence(x, frame(pass)))
        {
            Work = input.Groups * n * Size * (n + Size),
        };
    }
}
