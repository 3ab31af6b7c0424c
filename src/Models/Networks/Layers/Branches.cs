using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Layers;

internal enum MergeKind
{
    Concat,
    Stack,
    Sum,
    Mean,
}

[Layer(
    "branches",
    "Gives its input to several lists of layers, and merges what they give.",
    LayerKind.Signals,
    LayerKind.Matrices,
    LayerKind.Symmetric,
    LayerKind.Vectors)]
internal sealed class Branches : Layer
{
    [Parameter("A list of layers for each branch. An empty one passes the input on.")]
    public required IReadOnlyList<LayerList> Each { get; init; }

    [Parameter("concat joins signals by their first dimension, and other outputs into a vector; stack adds a first dimension.")]
    public MergeKind Merge { get; init; }

    /// <summary>The first revision's sum was of all values together.</summary>
    public override int Revision => Merge == MergeKind.Sum ? 2 : 1;

    public override IEnumerable<LayerList> Inner => Each;

    /// <summary>The highest rank that a sum of matrices can have.</summary>
    public static int RankOfSum(IEnumerable<LayerShape> shapes) =>
        (int)Math.Min(int.MaxValue, shapes.Sum(shape => (long)shape.Rank));

    public override Block Build(LayerContext context)
    {
        context.Require(
            Each.Count >= 2, "needs two branches or more, such as each: [[conv: {filters: 4}], [conv: {filters: 8}]].");
        var branches = Each.Select(context.Build).ToList();
        var shapes = branches.ConvertAll(branch => branch.Output);
        var output = Merge == MergeKind.Concat ? Concatenated(context, shapes) : Combined(context, shapes);
        output = output with { Single = shapes.TrueForAll(shape => shape.Single) };
        return new(output, (x, pass) =>
        {
            var type = output.Single ? ScalarType.Float32 : ScalarType.Float64;
            var results = branches.ConvertAll(branch => branch.Forward(x, pass).to(type));
            return Merge switch
            {
                MergeKind.Concat when output.Kind == LayerKind.Vectors => cat(results.ConvertAll(result => result.flatten(1)), 1),
                MergeKind.Concat => cat(results, 1),
                MergeKind.Stack => stack(results, 1),
                MergeKind.Sum => stack(results).sum(dim: 0),
                _ => stack(results).mean([0]),
            };
        });
    }

    private static LayerShape Concatenated(LayerContext context, List<LayerShape> shapes)
    {
        var first = shapes[0];
        if (shapes.TrueForAll(shape => shape.Kind is LayerKind.Vectors or LayerKind.Symmetric))
        {
            return first.Vector(Math.Min(int.MaxValue, shapes.Sum(shape => shape.Size)));
        }

        context.Require(
            shapes.TrueForAll(shape => shape.Kind == LayerKind.Signals && shape.Dims.Skip(1).SequenceEqual(first.Dims.Skip(1))),
            $"cannot concatenate {string.Join(" and ", shapes)}. Signals may differ only in their first dimension, and SPD matrices "
            + "and scores take another merge. Or end each branch with logeig or flatten.");
        return first with
        {
            Dims =
        [
            (int)Math.Min(int.MaxValue, shapes.Sum(shape => (long)shape.Dims[0])),
            .. first.Dims.Skip(1),
        ]
        };
    }

    private LayerShape Combined(LayerContext context, List<LayerShape> shapes)
    {
        var first = shapes[0];
        context.Require(
            shapes.TrueForAll(first.IsLike),
            $"needs its branches to give one shape, and they give {string.Join(" and ", shapes)}.");
        if (Merge != MergeKind.Stack)
        {
            return first with { Rank = RankOfSum(shapes) };
        }

        context.Require(first.Dims.Count > 1, $"cannot stack {first}. Use concat, sum or mean.");
        return first with { Dims = [shapes.Count, .. first.Dims], Rank = shapes.Min(shape => shape.Rank) };
    }
}
