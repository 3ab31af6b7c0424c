using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Spd;

namespace SpdBench.Models.Networks.Layers;

/// <summary>The batch normalisations of Brooks et al. (2019), Kobler et al. (2022) and Chen et al. (LieBN, 2024).</summary>
[Layer(
    "spd_norm", "Batch normalisation of SPD matrices. Bands and windows share one mean, variance and bias.", LayerKind.Matrices)]
internal sealed class SpdNorm : Layer
{
    public const string MetricSummary = "LieBN's metric: affine-invariant, log-Euclidean or log-Cholesky.";
    public const string ThetaSummary = "LieBN's power deformation θ, for AIM and LCM. Not 0.";
    public const string AlphaSummary = "LieBN's weight α on the squared norm in the variance.";
    public const string BetaSummary = "LieBN's weight β on the squared trace in the variance. α + nβ must be positive.";
    public const string CongruenceSummary = "How AIM centres and biases: by Cholesky factors, or by symmetric square roots.";
    public const string StepsSummary = "Steps from the arithmetic mean towards a batch's Karcher mean, for mean, mean_var and AIM.";
    public const string MomentumSummary = "How far the running mean and variance move towards each batch's.";

    [Parameter("none, mean (SPDNetBN), mean_var, or lie (LieBN).")]
    public NormKind Kind { get; init; } = NormKind.Lie;

    [Parameter(MetricSummary)]
    public LieMetric Metric { get; init; }

    [Parameter(ThetaSummary)]
    public double Theta { get; init; } = 1;

    [Parameter(AlphaSummary, Positive = true)]
    public double Alpha { get; init; } = 1;

    [Parameter(BetaSummary)]
    public double Beta { get; init; }

    [Parameter(CongruenceSummary)]
    public CongruenceKind Congruence { get; init; }

    [Parameter(StepsSummary, Min = 1, Max = 100)]
    public int KarcherSteps { get; init; } = 1;

    [Parameter(MomentumSummary, Positive = true, Max = 1)]
    public double Momentum { get; init; } = 0.1;

    public bool IsLem => this is { Kind: NormKind.Lie, Metric: LieMetric.Lem };

    /// <summary>Whether the deformation makes the space flat.</summary>
    public bool IsFlat => this is { Kind: NormKind.Lie, Metric: not LieMetric.Aim };

    /// <summary>The power that it takes first, and undoes last.</summary>
    public double Power => Kind == NormKind.Lie && !IsLem ? Theta : 1;

    /// <summary>Whether it centres and biases by symmetric square roots.</summary>
    public bool UsesRoots => Kind != NormKind.Lie || Congruence == CongruenceKind.Eig;

    /// <summary>The parameters that have no effect, given the others.</summary>
    public IEnumerable<string> Unused => Uses().Where(parameter => !parameter.Used).Select(parameter => parameter.Name);

    /// <summary>"ignores …" for LieBN's parameters that were changed but have no effect; or null.</summary>
    /// <param name="kindKey">The key that chooses the kind.</param>
    public string? Ignored(string kindKey)
    {
        var ignored = string.Join(
            ", ",
            Uses().Where(parameter => parameter.Changed && !parameter.Used).Select(parameter => parameter.Name));
        var when = Kind == NormKind.Lie ? $"with the metric {Metric.ToString().ToUpperInvariant()}" : $"unless {kindKey} is lie";
        return ignored.Length == 0 ? null : $"ignores {ignored} {when}.";
    }

    public override Block Build(LayerContext context)
    {
        var input = context.Input;
        if (Ignored("kind") is { } ignored)
        {
            context.Warn(ignored);
        }

        string?[] changed = [KarcherSteps != 1 ? "karcher_steps" : null, Momentum != new SpdNorm().Momentum ? "momentum" : null];
        foreach (var name in changed.Intersect(Unused))
        {
            context.Warn($"ignores {name} with its other settings.");
        }

        if (Kind == NormKind.None)
        {
            return new(input);
        }

        var weight = Alpha + (input.Last * Beta);
        context.Require(Theta != 0, "cannot have theta 0. The limit as theta goes to 0 is the metric LEM.");
        context.Require(
            Kind != NormKind.Lie || weight > 0,
            $"needs alpha + n·beta > 0, and with n = {input.Last} it is {weight:g4}.");
        context.RequireFullRank();
        context.UsesBatchStatistics(input.Groups);

        var normalization = new SpdNormalization(this, context);
        var decompositions = (IsFlat ? 1 : KarcherSteps + 1) + (Power == 1 ? 0 : 1);
        return new(input, normalization.Forward)
        {
            Then = IsLem ? EigenFunction.Exp : Power == 1 ? null : EigenFunction.Power(1 / Power),
            Work = decompositions * Workload.Decomposition * input.Size * input.Last,
        };
    }

    private (string Name, bool Used, bool Changed)[] Uses()
    {
        var lie = Kind == NormKind.Lie;
        return
        [
            ("metric", lie, Metric != default),
            ("theta", lie && !IsLem, Theta != 1),
            ("alpha", lie, Alpha != 1),
            ("beta", lie, Beta != 0),
            ("congruence", lie && !IsFlat, Congruence != default),
            ("karcher_steps", Kind != NormKind.None && !IsFlat, false),
            ("momentum", Kind != NormKind.None, false),
        ];
    }
}
