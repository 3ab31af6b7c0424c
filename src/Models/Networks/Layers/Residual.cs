using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;

namespace SpdBench.Models.Networks.Layers;

[Layer(
    "residual",
    "Adds the output of some layers to their input.",
    LayerKind.Signals,
    LayerKind.Matrices,
    LayerKind.Symmetric,
    LayerKind.Vectors)]
internal sealed class Residual : Layer
{
    [Parameter("The layers. They must give the shape that they take.")]
    public required LayerList Layers { get; init; }

    public override IEnumerable<LayerList> Inner => [Layers];

    public override Block Build(LayerContext context)
    {
        var input = context.Input;
        var (output, inner) = context.Build(Layers);
        context.Require(Layers.Layers.Count > 0, "has no layers.");
        context.Require(
            output.IsLike(input), $"is given {input}, but its layers give {output}. The two must be alike, to be added.");
        return new(output with { Rank = Branches.RankOfSum([input, output]) }, (x, pass) => x + inner(x, pass));
    }
}
