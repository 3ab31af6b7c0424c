using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Spd;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Layers;

[Layer(
    "free_bimap",
    "X ↦ WᵀXW, where each band and window has its own W, free of constraints. A smaller X first gets an identity block.",
    LayerKind.Matrices)]
internal sealed class FreeBiMap : Layer
{
    [Parameter("The side of the matrices that it gives.", Min = 1, Max = SpdNetCheck.MaxSize)]
    public required int Size { get; init; }

    public override Block Build(LayerContext context)
    {
        var input = context.Input;
        var added = Math.Max(0, Size - input.Last);
        var n = input.Last + added;
        var weight = context.Uniform("weight", Math.Sqrt(6.0 / n / Size), [.. input.Dims.SkipLast(2), n, Size]);
        var output = input.WithLast(2, Size, Size) with { Rank = Math.Min(input.Rank, input.Last) + added };
        return new(output, (x, pass) => SpdOps.Congruence(added == 0 ? x : Enlarged(x, added), weight(pass)))
        {
            Work = input.Groups * n * Size * (n + Size),
        };
    }

    private static Tensor Enlarged(Tensor x, int added)
    {
        var corner = nn.functional.pad(eye(added, dtype: x.dtype, device: x.device), [x.shape[^1], 0, x.shape[^1], 0]);
        return nn.functional.pad(x, [0, added, 0, added]) + corner;
    }
}
