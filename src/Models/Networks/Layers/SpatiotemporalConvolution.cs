using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Building;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Layers;

/// <summary>
/// With the batch's mean m and covariance Σ, the spatial filters S and biases b give the means μ = Sm + b and the variances
/// v = diag(SΣSᵀ). So the first two layers are the affine map E = [diag(a) S, shift + a (b − μ)], where a = scale/√(v + ε).
/// E acts on the signals with a row of ones under them, and can be multiplied into the filters, which then see few rows.
/// </summary>
[Layer(
    "spatiotemporal_conv",
    "conv with kernel 1, batch_norm and conv, computed as one. It is much faster where the first gives more rows than it takes.",
    LayerKind.Signals)]
internal sealed class SpatiotemporalConvolution : Convolution
{
    private static readonly BatchNorm Norm = new();

    [Parameter("How many spatial filters come first.", Min = 1, Max = 65_536)]
    public required int Spatial { get; init; }

    public override Block Build(LayerContext context)
    {
        var input = context.Input;
        var rows = (int)(input.Size / input.Last);
        var output = input with { Dims = [Filters, OutputTimes(context)] };
        context.UsesBatchStatistics(input.Last);
        var mixing = DeclareMixing(context, rows);
        var (weight, bias) = DeclareFilters(context, Spatial);
        var folds = rows < Spatial;
        return new(output, (x, pass) =>
        {
            var signals = x.flatten(1, -2);
            var map = mixing(signals, pass);
            var withOnes = cat([signals, ones_like(signals.narrow(1, 0, 1))], 1);
            return folds
                ? Convolve(withOnes, map.mT.matmul(weight(pass)), bias?.Invoke(pass), groups: 1)
                : Convolve(map.matmul(withOnes), weight(pass), bias?.Invoke(pass), groups: 1);
        })
        {
            Work = (output.Size * Kernel * Math.Min(rows + 1, Spatial)) + (input.Size * rows),
            IndependentRows = (int)Math.Min(int.MaxValue, (long)Math.Min(rows + 1, Spatial) * Kernel),
        };
    }

    /// <summary>Gives E, [spatial, rows + 1], for a batch of signals.</summary>
    private Forward DeclareMixing(LayerContext context, int rows)
    {
        var bound = 1 / Math.Sqrt(rows);
        var spatial = context.Uniform("spatial", bound, Spatial, rows);
        var spatialBias = context.Uniform("spatial_bias", bound, Spatial);
        var scale = context.Filled("scale", 1, Spatial);
        var shift = context.Filled("shift", 0, Spatial);
        var runningMean = context.Statistic("running_mean", 0, Spatial);
        var runningVariance = context.Statistic("running_variance", 1, Spatial);
        return (signals, pass) =>
        {
            var filters = spatial(pass);
            var mean = runningMean(pass);
            var variance = runningVariance(pass);
            var count = signals.numel() / rows;
            if (pass.Training && count > 1)
            {
                // In single precision, SΣSᵀ would lose the variance of a filter that cancels a strong common signal.
                var values = signals.transpose(0, 1).flatten(1).to(ScalarType.Float64);
                var exact = filters.to(ScalarType.Float64);
                var centre = values.mean([1], keepdim: true);
                var centred = values - centre;
                mean = exact.matmul(centre).squeeze(1).to(filters.dtype) + spatialBias(pass);
                variance = (exact.matmul(centred.matmul(centred.mT) / count) * exact).sum(1).to(filters.dtype);
                Norm.Follow(runningMean(pass), mean.detach());
                Norm.Follow(runningVariance(pass), variance.detach() * (count / (count - 1.0)));
            }

            var gain = scale(pass) * (variance + Norm.Epsilon).rsqrt();
            var offset = shift(pass) + (gain * (spatialBias(pass) - mean));
            return cat([filters * gain.unsqueeze(1), offset.unsqueeze(1)], 1);
        };
    }
}
