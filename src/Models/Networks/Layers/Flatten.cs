using SpdBench.Models.Networks.Building;

namespace SpdBench.Models.Networks.Layers;

[Layer("flatten", "All values in one vector.", LayerKind.Signals, LayerKind.Matrices, LayerKind.Symmetric, LayerKind.Vectors)]
internal sealed class Flatten : Layer
{
    public override Block Build(LayerContext context) => new(context.Input.Vector(context.Input.Size), (x, _) => x.flatten(1));
}
