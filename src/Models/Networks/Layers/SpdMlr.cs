using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Spd;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Layers;

internal enum MlrMetric
{
    Lem,
    Aim,
    Lcm,
    Pcm,
    Bwcm,
}

/// <summary>
/// Chen et al. (2024, 2026). Each class has an SPD point P and a direction A. Under every metric but AIM its score is
/// ⟨φ(X) − φ(P), A⟩ for a chart φ, and so one linear map of φ(X).
/// </summary>
[Layer(
    "spd_mlr",
    "A head: multinomial logistic regression on SPD matrices, with a learned point and direction for each class.",
    LayerKind.Matrices)]
internal sealed class SpdMlr : Layer
{
    [Parameter("Log-Euclidean, affine-invariant, log-Cholesky, power Cholesky, or Bures-Wasserstein Cholesky.")]
    public MlrMetric Metric { get; init; }

    [Parameter("The power θ: of the matrix under AIM and LCM, and of the Cholesky factor's diagonal under PCM and BWCM. Not 0.")]
    public double Theta { get; init; } = 1;

    [Parameter("Under LEM and AIM, the weight α of tr(VA) in the inner product.", Positive = true)]
    public double Alpha { get; init; } = 1;

    [Parameter("Under LEM and AIM, the weight β of tr V · tr A. α + nβ must be positive.")]
    public double Beta { get; init; }

    private bool UsesFactors => Metric is not (MlrMetric.Lem or MlrMetric.Aim);

    public override Block Build(LayerContext context)
    {
        var input = context.Input;
        var n = input.Last;
        var classes = context.Outputs;
        Check(context);
        long[] leading = [classes, .. input.Dims.SkipLast(2)];
        var points = context.Definite("points", n, leading);
        var directions = context.Uniform("directions", Math.Sqrt(6) / n, [.. leading, n, n]);
        var decomposed = input.Size * (Metric == MlrMetric.Aim ? classes : 1);
        return new(input.Vector(classes, LayerKind.Scores), (x, pass) => Metric == MlrMetric.Aim
            ? AffineScores(x, points(pass), Gradients(directions(pass)), pass)
            : FlatScores(x, points(pass), Gradients(directions(pass)), pass))
        {
            Work = (Workload.Decomposition * decomposed * n) + (classes * input.Size),
            Kept = decomposed,
        };
    }

    private void Check(LayerContext context)
    {
        var weight = Alpha + (context.Input.Last * Beta);
        context.Require(Theta != 0, "cannot have theta 0. Its limit is the metric LEM for AIM, and LCM for PCM.");
        context.Require(
            UsesFactors || weight > 0, $"needs alpha + n·beta > 0, and with n = {context.Input.Last} it is {weight:g4}.");
        context.RequireFullRank();
        if (Metric == MlrMetric.Lem && Theta != 1)
        {
            context.Warn("ignores theta with the metric LEM.");
        }

        if (UsesFactors && (Alpha != 1 || Beta != 0))
        {
            context.Warn($"ignores alpha and beta with the metric {Metric.ToString().ToUpperInvariant()}.");
        }
    }

    /// <summary>What a chart's entries are multiplied by. A factor has no upper triangle to meet A's.</summary>
    private Tensor Gradients(Tensor directions)
    {
        if (UsesFactors)
        {
            return directions;
        }

        var mirrored = directions.tril() + directions.tril(-1).mT;
        return this is { Alpha: 1, Beta: 0 }
            ? mirrored
            : (mirrored * Alpha) + (SpdOps.Trace(mirrored) * Beta * SpdOps.IdentityLike(mirrored));
    }

    private Tensor FlatScores(Tensor x, Tensor points, Tensor gradients, Pass pass)
    {
        var weights = gradients.flatten(1);
        var offsets = (Chart(points, pass).flatten(1) * weights).sum(1);
        var scores = nn.functional.linear(Chart(x, pass).flatten(1), weights, -offsets);
        return Metric == MlrMetric.Lcm ? scores / Theta : scores;
    }

    private Tensor Chart(Tensor x, Pass pass)
    {
        if (Metric == MlrMetric.Lem)
        {
            return SpdOps.Apply(EigenFunction.Log, x, pass);
        }

        var factors = SpdOps.Cholesky(Metric == MlrMetric.Lcm ? SpdOps.Power(x, Theta, pass) : x, pass).Lower;
        return SpdOps.MapDiagonal(factors, diagonal => Metric switch
        {
            MlrMetric.Lcm => diagonal.log() / 2,
            MlrMetric.Pcm => diagonal.pow(Theta) / (2 * Theta),
            _ => diagonal.pow(Theta / 2) / (4 * Theta),
        });
    }

    /// <summary>⟨log(P^(−θ/2) X^θ P^(−θ/2)), A⟩/θ. One class at a time keeps the matrices in the processor's cache.</summary>
    private Tensor AffineScores(Tensor x, Tensor points, Tensor gradients, Pass pass)
    {
        static IEnumerable<Tensor> ByClass(Tensor all) =>
            Enumerable.Range(0, (int)all.shape[0]).Select(index => all[index]);

        var powers = SpdOps.Power(x, Theta, pass);
        var whiteners = SpdOps.Power(points, -Theta / 2, pass);
        var scores = ByClass(whiteners).Zip(ByClass(gradients.flatten(1)), (whitener, gradient) =>
            SpdOps.Apply(EigenFunction.Log, SpdOps.Congruence(powers, whitener), pass).flatten(1).mv(gradient));
        return stack(scores.ToList(), 1) / Theta;
    }
}
