using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Layers;

[Layer(
    "delays",
    "Stacks copies of the channels that are shifted by 0, lag, 2 · lag and so on. Each is order · lag points shorter.",
    LayerKind.Signals)]
internal sealed class DelayedCopies : Layer
{
    [Parameter("How many copies there are. With 1, the signals pass unchanged.", Min = 1, Max = 1000)]
    public int Order { get; init; } = 1;

    [Parameter("Time points from one copy to the next.", Min = 1, Max = 65_536)]
    public int Lag { get; init; } = 1;

    public override Block Build(LayerContext context)
    {
        var input = context.Input;
        if (Order == 1)
        {
            return new(input);
        }

        var length = input.Last - (Order * Lag);
        context.Require(length > 0, $"needs more than order · lag = {Order * Lag} time points, and is given {input}.");
        var rows = (int)Math.Min(int.MaxValue, (long)Order * input.Dims[^2]);
        return new(input.WithLast(2, rows, length), (x, _) =>
            cat([.. Enumerable.Range(0, Order).Select(copy => x.narrow(-1, copy * Lag, length))], -2));
    }
}
