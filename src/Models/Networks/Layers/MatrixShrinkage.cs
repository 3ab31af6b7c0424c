using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Spd;

namespace SpdBench.Models.Networks.Layers;

[Layer(
    "shrinkage",
    "X ↦ (1 − a) X + (a · tr X / n + ridge) I, which makes a singular covariance positive definite.",
    LayerKind.Matrices)]
internal sealed class MatrixShrinkage : Layer
{
    [Parameter("The share a.", Min = 0, Max = 1)]
    public double Amount { get; init; } = 0.1;

    [Parameter("Whether a is learned, as the sigmoid of a weight. It then starts at amount.")]
    public bool Learn { get; init; }

    [Parameter("Added to the diagonal, in the matrices' own unit.", Min = 0)]
    public double Ridge { get; init; }

    public override Block Build(LayerContext context)
    {
        context.Require(
            !Learn || Amount is > 0 and < 1, $"can only learn an amount that starts between 0 and 1, not at {Amount}.");
        var input = context.Input;
        var logit = Learn ? context.Filled("logit", Math.Log(Amount / (1 - Amount)), 1) : null;
        return new(Amount + Ridge > 0 ? input with { Rank = int.MaxValue } : input, (x, pass) =>
        {
            var identity = SpdOps.IdentityLike(x);
            var towards = (SpdOps.Trace(x) / input.Last * identity) - x;
            return x + (logit is null ? towards * Amount : towards * logit(pass).sigmoid()) + (identity * Ridge);
        });
    }
}
