using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;

namespace SpdBench.Models.Networks.Layers;

[Layer(
    "windows",
    "Cuts the signals along time, giving windows × channels × times. Time points after the last whole window are dropped.",
    LayerKind.Signals)]
internal sealed class Windows : Layer
{
    [Parameter("How many equal windows to cut, side by side. Give this or length.", Min = 1)]
    public int? Count { get; init; }

    [Parameter("Time points in a window.", Min = 1)]
    public int? Length { get; init; }

    [Parameter("Time points from one window to the next, with length; the length unless given.", Min = 1)]
    public int? Stride { get; init; }

    public override Block Build(LayerContext context)
    {
        var input = context.Input;
        context.Require(
            Count is null ? Length is not null : (Length ?? Stride) is null,
            "needs either count, or length and perhaps stride.");
        var length = Length ?? input.Last / Count!.Value;
        context.Require(
            length > 0 && length <= input.Last, $"cannot cut such windows from the {input.Last} time points of {input}.");
        var stride = Stride ?? length;
        var count = Count ?? ((input.Last - length) / stride) + 1;
        return new(input.WithLast(2, count, input.Dims[^2], length), (x, _) =>
            x.unfold(-1, length, stride).narrow(-2, 0, count).transpose(-3, -2));
    }
}
