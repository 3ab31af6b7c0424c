using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Spd;

namespace SpdBench.Models.Networks.Layers;

[Layer("matrix_power", "X ↦ X^exponent. An exponent near 0 evens out eigenvalues that differ widely.", LayerKind.Matrices)]
internal sealed class MatrixPower : Layer
{
    [Parameter("The exponent. Not 0; with 1 the layer does nothing.", Min = -100, Max = 100)]
    public required double Exponent { get; init; }

    public override Block Build(LayerContext context)
    {
        if (Exponent == 1)
        {
            return new(context.Input);
        }

        context.Require(Exponent != 0, "cannot have the exponent 0, which would make every matrix the identity.");
        context.RequireFullRank();
        return new(context.Input) { Then = EigenFunction.Power(Exponent) };
    }
}
