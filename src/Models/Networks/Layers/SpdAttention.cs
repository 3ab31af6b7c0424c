using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Spd;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Layers;

/// <summary>
/// Pan et al. (2022). Three BiMaps and logarithms give Q, K and V. With pᵢⱼ the softmax over j of 1/(1 + ln(1 + ‖Qᵢ − Kⱼ‖²)),
/// matrix i becomes exp(Σⱼ pᵢⱼVⱼ).
/// </summary>
[Layer(
    "spd_attention",
    "MAtt's attention among the matrices of a sample, such as its windows: each becomes a log-Euclidean mean of all.",
    LayerKind.Matrices)]
internal sealed class SpdAttention : Layer
{
    [Parameter("The side of the matrices that it gives.", Min = 1, Max = SpdNetCheck.MaxSize)]
    public required int Size { get; init; }

    public override Block Build(LayerContext context)
    {
        var input = context.Input;
        var n = input.Last;
        var output = input.WithLast(2, Size, Size);
        context.Require(input.Groups > 1, "needs several matrices in each sample. Give covariance some windows.");
        context.Require(Size <= n, $"has size {Size}, but is given {input}. A larger matrix would be singular: use {n} or less.");
        context.RequireFullRank(Size);
        var query = context.Frame("query", n, Size, FrameStart.Random);
        var key = context.Frame("key", n, Size, FrameStart.Random);
        var value = context.Frame("value", n, Size, FrameStart.Random);
        return new(output, (x, pass) =>
        {
            // [examples, matrices, size²]
            Tensor Logarithms(Declared frame) =>
                SpdOps.Apply(EigenFunction.Log, SpdOps.Congruence(x, frame(pass)), pass).reshape(x.shape[0], -1, Size * Size);

            var similarities = (SquaredDistances(Logarithms(query), Logarithms(key)).log1p() + 1).reciprocal();
            return similarities.softmax(-1).matmul(Logarithms(value)).reshape([x.shape[0], .. output.Dims]);
        })
        {
            Then = EigenFunction.Exp,
            Work = (3 * Workload.Decomposition * input.Size * n) + (2 * input.Groups * output.Size),
            Kept = (3 * output.Size) + (input.Groups * input.Groups),
        };
    }

    /// <summary>From each row of A to each row of B.</summary>
    private static Tensor SquaredDistances(Tensor a, Tensor b)
    {
        static Tensor Squares(Tensor rows) => (rows * rows).sum(-1, keepdim: true);
        return (Squares(a) + Squares(b).mT - (a.matmul(b.mT) * 2)).clamp_min(0);
    }
}
