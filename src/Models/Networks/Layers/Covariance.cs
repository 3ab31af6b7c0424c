using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Spd;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Layers;

[Layer(
    "covariance", "The covariance matrix of the channels. From here on, the network is in double precision.", LayerKind.Signals)]
internal sealed class Covariance : Layer
{
    [Parameter("Whether each channel's mean over time is removed first.")]
    public bool Center { get; init; } = true;

    [Parameter("The sums are divided by the number of time points less this.", Min = 0, Max = 1)]
    public int Ddof { get; init; }

    public override Block Build(LayerContext context)
    {
        var input = context.Input;
        var channels = input.Dims[^2];
        var times = input.Last;
        context.Require(times > 1, "needs at least two time points, and is given one.");
        context.Require(channels <= SpdNetCheck.MaxSize, $"takes up to {SpdNetCheck.MaxSize} channels, and is given {channels}.");
        var output = input.WithLast(1, channels) with
        {
            Kind = LayerKind.Matrices,
            Single = false,
            Rank = Center ? Math.Min(times - 1, input.IndependentRows) : (int)Math.Min(times, input.IndependentRows + 1L),
        };
        return new(output, (x, _) =>
        {
            var signals = x.to(ScalarType.Float64);
            var centred = Center ? signals - signals.mean([-1], keepdim: true) : signals;
            return SpdOps.Gram(centred) / (times - Ddof);
        })
        {
            Work = input.Size * channels,
        };
    }
}
