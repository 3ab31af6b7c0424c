using SpdBench.Geometry;

namespace SpdBench.Models.Networks.Tuned;

/// <summary>Applies a function to the diagonal entries, and leaves the rest.</summary>
internal sealed class DiagonalLayer(SpectralFunction function) : TunedLayer
{
    private readonly HostValues _diagonals = new();
    private readonly HostValues _slopes = new();

    public override Batch Forward(Batch x, bool training)
    {
        var diagonals = _diagonals.ReadDiagonals(x);
        var slopes = _slopes.Resize(diagonals.Length);
        for (var i = 0; i < diagonals.Length; i++)
        {
            var value = function.Value(diagonals[i]);
            slopes[i] = function.Slope(diagonals[i], value);
            diagonals[i] = value;
        }

        return x.WithDiagonals(diagonals);
    }

    public override Batch Backward(Batch gradient)
    {
        var diagonals = _diagonals.ReadDiagonals(gradient);
        var slopes = _slopes.Span;
        for (var i = 0; i < diagonals.Length; i++)
        {
            diagonals[i] *= slopes[i];
        }

        return gradient.WithDiagonals(diagonals);
    }
}
