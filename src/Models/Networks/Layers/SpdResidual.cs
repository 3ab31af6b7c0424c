using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Spd;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Layers;

internal enum ResidualMetric
{
    Aim,
    Lem,
}

/// <summary>
/// Katsman et al. (2023), as computed in GitZH-Chen/SPDNN. The layers turn X's ascending eigenvalues into f, and
/// V = P diag(f) Pᵀ for a learned orthogonal P.
/// </summary>
[Layer("spd_residual", "RResNet's block: moves each matrix in a direction that is learned from its eigenvalues.", LayerKind.Matrices)]
internal sealed class SpdResidual : Layer
{
    private const double RootFloor = 1e-7;

    private static readonly EigenFunction Clamped = EigenFunction.Within(1e-8, 1e8);

    [Parameter("AIM gives X^½ exp(Z/‖Z‖) X^½ for Z = X^-½ V X^-½, a step of length 1. LEM gives exp(log X + V).")]
    public ResidualMetric Metric { get; init; }

    [Parameter("The layers that map the eigenvalues, as a signal of one channel, to V's. They must give the shape that they take.")]
    public required LayerList Layers { get; init; }

    public override IEnumerable<LayerList> Inner => [Layers];

    public override Block Build(LayerContext context)
    {
        var input = context.Input;
        var n = input.Last;
        context.Require(input.Dims.Count == 2, $"takes one matrix for each sample, and is given {input}.");
        context.RequireFullRank();
        var eigenvalues = new LayerShape(LayerKind.Signals, [1, n]);
        var (mapped, map) = context.Build(Layers, eigenvalues);
        context.Require(mapped.IsLike(eigenvalues), $"gives its layers {eigenvalues} and needs the same back, but they give {mapped}.");
        var rotation = context.Orthogonal("rotation", n);
        var isAffine = Metric == ResidualMetric.Aim;
        return new(input, (x, pass) =>
        {
            var name = pass.Layer;
            var spectrum = new Spectrum(x, pass, positive: false);
            var lengths = map(spectrum.DifferentiableValues().unsqueeze(1), pass);
            var axes = rotation(pass);
            var direction = (axes * lengths).matmul(axes.mT);
            pass.Layer = name;
            return isAffine ? AffineStep(spectrum, direction, pass) : spectrum.Apply(Clamped.Then(EigenFunction.Log)!) + direction;
        })
        {
            Then = isAffine ? Clamped : EigenFunction.Exp,
            Work = (isAffine ? 4 : 1) * Workload.Decomposition * input.Size * n,
            Kept = (isAffine ? 6 : 2) * input.Size,
        };
    }

    private static Tensor AffineStep(Spectrum spectrum, Tensor direction, Pass pass)
    {
        Tensor Power(double exponent) => spectrum.Apply(EigenFunction.AtLeast(RootFloor).Then(EigenFunction.Power(exponent))!);

        var whitened = SpdOps.Congruence(direction, Power(-0.5));
        var unit = whitened * (whitened * whitened).sum(-2, -1, keepdim: true).rsqrt();
        return SpdOps.Congruence(SpdOps.Apply(EigenFunction.Exp, unit, pass), Power(0.5));
    }
}
