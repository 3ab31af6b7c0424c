using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Layers;

[Layer("triangle", "The upper triangle of each matrix, row by row, in one vector.", LayerKind.Symmetric, LayerKind.Matrices)]
internal sealed class Triangle : Layer
{
    [Parameter("Whether entries off the diagonal are multiplied by √2, which keeps distances.")]
    public bool Weighted { get; init; } = true;

    public override Block Build(LayerContext context)
    {
        var n = context.Input.Last;
        var length = n * (n + 1) / 2;
        var entries = Enumerable.Range(0, n).SelectMany(row => Enumerable.Range(row, n - row).Select(column => (row, column)));
        var places = context.Constant([length], () => [.. entries.Select(entry => (double)((entry.row * n) + entry.column))]);
        var factors = context.Constant(
            [length],
            () => [.. entries.Select(entry => Weighted && entry.row != entry.column ? Math.Sqrt(2) : 1)]);
        return new(context.Input.Vector(context.Input.Groups * length), (x, pass) =>
            (x.flatten(-2).index_select(-1, places(pass).to(ScalarType.Int64)) * factors(pass)).flatten(1));
    }
}
