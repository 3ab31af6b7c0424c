using SpdBench.Geometry;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Spd;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Layers;

/// <summary>
/// The forward pass of <see cref="SpdNorm"/>, short of its last exponential or power. Batch statistics carry no gradient,
/// and a training batch of one matrix is centred but not scaled.
/// </summary>
internal sealed class SpdNormalization
{
    private const double Epsilon = 1e-5;

    private readonly SpdNorm _options;
    private readonly Declared _bias;
    private readonly Declared? _scale;
    private readonly Declared _runningMean;
    private readonly Declared? _runningVariance;

    public SpdNormalization(SpdNorm options, LayerContext context)
    {
        var n = context.Input.Last;
        _options = options;
        _bias = context.Definite("bias", n);
        _scale = options.Kind == NormKind.Lie ? context.Scale("scale") : null;
        _runningMean = context.Statistic("running_mean", [n, n], _ => options.IsFlat ? new double[n * n] : Matrix.Identity(n));
        _runningVariance = options.Kind == NormKind.Mean ? null : context.Statistic("running_variance", 1, 1);
    }

    public Tensor Forward(Tensor x, Pass pass)
    {
        var matrices = Deform(x.flatten(0, -3), pass);
        var bias = Deform(_bias(pass), pass);
        var scales = _runningVariance is not null && (!pass.Training || matrices.shape[0] > 1);
        var output = _options.IsFlat ? Shift(matrices, bias, scales, pass) : Whiten(matrices, bias, scales, pass);
        return output.reshape(x.shape);
    }

    private Tensor Deform(Tensor x, Pass pass)
    {
        if (_options.IsLem)
        {
            return SpdOps.Apply(EigenFunction.Log, x, pass);
        }

        var powers = SpdOps.Power(x, _options.Power, pass);
        return _options.IsFlat ? SpdOps.MapDiagonal(SpdOps.Cholesky(powers, pass).Lower, log) : powers;
    }

    /// <summary>LEM and LCM: q (X − mean) + bias.</summary>
    private Tensor Shift(Tensor x, Tensor bias, bool scales, Pass pass)
    {
        var mean = _runningMean(pass);
        if (pass.Training)
        {
            mean = x.detach().mean([0]);
            Follow(_runningMean(pass), mean);
        }

        var centred = x - mean;
        var shifted = bias + (scales ? centred * Factor(centred.detach(), SpdOps.Diagonal(centred.detach()), pass) : centred);
        return _options.IsLem ? shifted : SpdOps.Gram(SpdOps.MapDiagonal(shifted, exp));
    }

    /// <summary>The others: C = AᵀXA, where A whitens the mean, and then F C^q Fᵀ, where F is a factor of the bias.</summary>
    private Tensor Whiten(Tensor x, Tensor bias, bool scales, Pass pass)
    {
        var mean = _runningMean(pass);
        if (pass.Training)
        {
            using var frozen = no_grad();
            mean = AffineMeans.Karcher(x, _options.KarcherSteps, pass);
            _runningMean(pass).copy_(AffineMeans.Geodesic(_runningMean(pass), mean, _options.Momentum, pass));
        }

        var whitener = _options.UsesRoots
            ? SpdOps.Apply(EigenFunction.Power(-0.5), mean, pass)
            : SpdOps.Cholesky(mean, pass).Inverse.mT;
        var factor = _options.UsesRoots ? SpdOps.Apply(EigenFunction.Power(0.5), bias, pass) : SpdOps.Cholesky(bias, pass).Lower;
        if (!scales)
        {
            return SpdOps.Congruence(x, whitener.matmul(factor.mT));
        }

        var spectrum = new Spectrum(SpdOps.Congruence(x, whitener), pass, positive: true);
        var logarithms = spectrum.Values.log();
        return SpdOps.Congruence(spectrum.Apply(EigenFunction.Power(Factor(logarithms, logarithms, pass))), factor.mT);
    }

    /// <summary>q = s/√(v + ε), where v = mean(α‖V‖² + β (tr V)²)/θ² in training, and its running value otherwise.</summary>
    /// <param name="entries">The entries or the eigenvalues of each V.</param>
    /// <param name="diagonals">The diagonal or the eigenvalues of each V.</param>
    private Tensor Factor(Tensor entries, Tensor diagonals, Pass pass)
    {
        var variance = _runningVariance!(pass);
        if (pass.Training)
        {
            var (alpha, beta) = _options.Kind == NormKind.Lie ? (_options.Alpha, _options.Beta) : (1, 0);
            var all = entries.flatten();
            var sum = (all.dot(all) * alpha) + (diagonals.sum(-1).square().sum() * beta);
            variance = sum.reshape(1) / (entries.shape[0] * _options.Power * _options.Power);
            Follow(_runningVariance(pass), variance);
        }

        var factor = (variance + Epsilon).rsqrt();
        return _scale is null ? factor : factor * _scale(pass);
    }

    private void Follow(Tensor running, Tensor batch) => running.add_(batch - running, _options.Momentum);
}
