using SpdBench.Geometry;
using SpdBench.Models.Networks.Algebra;

namespace SpdBench.Models.Networks.Layers;

/// <summary>Applies a function to the diagonal entries, and leaves the rest.</summary>
internal sealed class DiagonalLayer(SpectralFunction function) : Layer
{
    private readonly HostValues _diagonals = new();
    private readonly HostValues _slopes = new();

    public override Batch Forward(Batch x, bool training)
    {
        Span<double> diagonals = _diagonals.ReadDiagonals(x), slopes = _slopes.Resize(diagonals.Length);
        for (var i = 0; i < diagonals.Length; i++)
        {
            var value = function.Value(diagonals[i]);
            (diagonals[i], slopes[i]) = (value, function.Slope(diagonals[i], value));
        }

        return x.WithDiagonals(diagonals);
    }

    public override Batch Backward(Batch gradient)
    {
        Span<double> diagonals = _diagonals.ReadDiagonals(gradient), slopes = _slopes.Span;
        for (var i = 0; i < diagonals.Length; i++)
        {
            diagonals[i] *= slopes[i];
        }

        return gradient.WithDiagonals(diagonals);
    }
}
