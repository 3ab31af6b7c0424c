using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Building;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Layers;

internal enum Padding
{
    None,
    Same,
    Half,
    Reflect,
}

/// <summary>
/// Learned filters along time. Weights and biases start uniform on ±1/√(the inputs of one output), as in PyTorch.
/// </summary>
internal abstract class Convolution : Layer
{
    [Parameter("How many filters there are.", Min = 1, Max = 65_536)]
    public required int Filters { get; init; }

    [Parameter("Time points in a filter.", Min = 1, Max = 65_536)]
    public int Kernel { get; init; } = 1;

    [Parameter("Time points from one output to the next.", Min = 1, Max = 65_536)]
    public int Stride { get; init; } = 1;

    [Parameter("same keeps the length with zeros, and reflect with the mirrored signal; half puts kernel / 2 zeros at each end.")]
    public Padding Padding { get; init; }

    [Parameter("Whether each filter adds a learned bias.")]
    public bool Bias { get; init; } = true;

    [Parameter("After each step, a filter's weights are shortened to at most this length.", Positive = true, AddedLater = true)]
    public double? MaxNorm { get; init; }

    /// <summary>Filters of [examples, rows, times], and the length that they leave.</summary>
    protected (Forward Apply, int Times) Filter(LayerContext context, int rows, int groups)
    {
        var times = OutputTimes(context);
        var (weight, bias) = DeclareFilters(context, rows / groups);
        return ((x, pass) => Convolve(x, weight(pass), bias?.Invoke(pass), groups), times);
    }

    protected int OutputTimes(LayerContext context)
    {
        var (before, after) = Margins;
        var times = context.Input.Last;
        context.Require(
            before + times + after >= Kernel && (Padding != Padding.Reflect || after < times),
            $"has a kernel of {Kernel}, which is too long for {context.Input}. Shorten it, or use padding: same.");
        return ((before + times + after - Kernel) / Stride) + 1;
    }

    /// <param name="rows">How many rows one filter sees.</param>
    protected (Declared Weight, Declared? Bias) DeclareFilters(LayerContext context, int rows)
    {
        var bound = 1 / Math.Sqrt((double)rows * Kernel);
        var weight = context.Limited("weight", bound, MaxNorm, Filters, rows, Kernel);
        return (weight, Bias ? context.Uniform("bias", bound, Filters) : null);
    }

    protected Tensor Convolve(Tensor x, Tensor weight, Tensor? bias, int groups) =>
        nn.functional.conv1d(Pad(x, Margins.Before, Margins.After), weight, bias, Stride, groups: groups);

    private (int Before, int After) Margins => Padding switch
    {
        Padding.None => (0, 0),
        Padding.Half => (Kernel / 2, Kernel / 2),
        _ => ((Kernel - 1) / 2, Kernel / 2),
    };

    private Tensor Pad(Tensor x, int before, int after)
    {
        if (before + after == 0)
        {
            return x;
        }

        // libtorch's own reflection adds up its gradient in no fixed order on CUDA.
        return Padding == Padding.Reflect
            ? cat([x.narrow(2, 1, before).flip(2), x, x.narrow(2, x.shape[2] - after - 1, after).flip(2)], 2)
            : nn.functional.pad(x, [before, after]);
    }
}

[Layer(
    "conv",
    "Filters over all rows of the signals, giving filters × times. With kernel 1 they are spatial filters.",
    LayerKind.Signals)]
internal sealed class MixingConvolution : Convolution
{
    [Parameter("Cuts the rows and the filters into so many equal groups; a filter sees only its own group's rows.", Min = 1)]
    public int Groups { get; init; } = 1;

    public override Block Build(LayerContext context)
    {
        var rows = (int)(context.Input.Size / context.Input.Last);
        context.Require(
            rows % Groups == 0 && Filters % Groups == 0,
            $"has {Groups} groups, which must divide both its {Filters} filters and the {rows} rows of {context.Input}.");
        var (filter, times) = Filter(context, rows, Groups);
        var output = context.Input with { Dims = [Filters, times] };
        return new(output, (x, pass) => filter(x.flatten(1, -2), pass))
        {
            Work = output.Size * Kernel * rows / Groups,
            IndependentRows = (int)Math.Min(int.MaxValue, (long)rows * Kernel),
        };
    }
}

[Layer("temporal_conv", "The same filters on each channel alone, giving filters × channels × times.", LayerKind.Signals)]
internal sealed class TemporalConvolution : Convolution
{
    public override Block Build(LayerContext context)
    {
        var input = context.Input;
        var (filter, times) = Filter(context, rows: 1, groups: 1);
        var output = input with { Dims = [Filters, .. input.Dims.SkipLast(1), times] };
        return new(output, (x, pass) =>
        {
            var filtered = filter(x.reshape(-1, 1, input.Last), pass);
            return filtered.reshape(x.shape[0], -1, Filters, times).transpose(1, 2).reshape([x.shape[0], .. output.Dims]);
        })
        {
            Work = output.Size * Kernel,
        };
    }
}
