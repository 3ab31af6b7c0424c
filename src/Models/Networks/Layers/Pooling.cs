using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Layers;

internal enum PoolKind
{
    Mean,
    Max,
}

[Layer(
    "pool",
    "The mean or the maximum of each stretch of time. Time points after the last whole stretch are dropped.",
    LayerKind.Signals)]
internal sealed class Pooling : Layer
{
    [Parameter("What is kept of a stretch.")]
    public PoolKind Kind { get; init; }

    [Parameter("Time points in a stretch; all of them unless given.", Min = 1)]
    public int? Size { get; init; }

    [Parameter("Time points from one stretch to the next; the size unless given.", Min = 1)]
    public int? Stride { get; init; }

    public override Block Build(LayerContext context)
    {
        var input = context.Input;
        var size = Size ?? input.Last;
        var stride = Stride ?? size;
        context.Require(Stride is null || Size is not null, "has a stride and no size, and would pool all of time. Give a size.");
        context.Require(size <= input.Last, $"has size {size}, which is longer than {input}.");
        var output = input.WithLast(1, ((input.Last - size) / stride) + 1);
        return new(output, (x, _) =>
        {
            var rows = x.flatten(1, -2);
            var pooled = Kind == PoolKind.Max
                ? nn.functional.max_pool1d(rows, size, stride)
                : nn.functional.avg_pool1d(rows, size, stride);
            return pooled.reshape([x.shape[0], .. output.Dims]);
        })
        {
            Work = output.Size * size,
        };
    }
}
