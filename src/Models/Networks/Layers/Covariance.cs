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

    [Parameter(
        "Cuts time into so many windows, and gives a matrix for each. A remainder makes the first ones a point longer.",
        Min = 1,
        AddedLater = true)]
    public int? Windows { get; init; }

    public override Block Build(LayerContext context)
    {
        var input = context.Input;
        var channels = input.Dims[^2];
        var times = input.Last / (Windows ?? 1);
        context.Require(
            times > 1,
            Windows is null
                ? "needs at least two time points, and is given one."
                : $"needs at least two time points in each of its {Windows} windows, and is given {input.Last} in all.");
        context.Require(channels <= SpdNetCheck.MaxSize, $"takes up to {SpdNetCheck.MaxSize} channels, and is given {channels}.");
        var output = input.WithLast(2, Windows is { } count ? [count, channels, channels] : [channels, channels]) with
        {
            Kind = LayerKind.Matrices,
            Single = false,
            Rank = Center ? Math.Min(times - 1, input.IndependentRows) : (int)Math.Min(times, input.IndependentRows + 1L),
        };
        return new(output, (x, _) => Windows is { } windows ? OfWindows(x, windows) : Of(x))
        {
            Work = input.Size * channels,
        };
    }

    private Tensor Of(Tensor x)
    {
        var signals = x.to(ScalarType.Float64);
        var centred = Center ? signals - signals.mean([-1], keepdim: true) : signals;
        return SpdOps.Gram(centred) / (x.shape[^1] - Ddof);
    }

    private Tensor OfWindows(Tensor x, int windows)
    {
        var (length, longer) = Math.DivRem(x.shape[^1], windows);
        Tensor OfEqual(long start, long count, long each) =>
            Of(x.narrow(-1, start, count * each).reshape([.. x.shape[..^1], count, each]).transpose(-3, -2).contiguous());

        var last = OfEqual(longer * (length + 1), windows - longer, length);
        return longer == 0 ? last : cat([OfEqual(0, longer, length + 1), last], -3);
    }
}
