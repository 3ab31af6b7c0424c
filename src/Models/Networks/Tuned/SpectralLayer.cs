using SpdBench.Geometry;

namespace SpdBench.Models.Networks.Tuned;

/// <summary>X ↦ f(X). Functions that follow one another are joined into one f before they get here.</summary>
internal sealed class SpectralLayer(SpectralFunction function, LayerDiagnostics diagnostics) : TunedLayer
{
    private readonly TunedSpectrum _spectrum = new(diagnostics);

    public override Batch Forward(Batch x, bool training)
    {
        _spectrum.Decompose(x, function.NeedsPositive);
        var mapped = _spectrum.Map(function);
        bool IsFlatAt(int index) => function.Slope(_spectrum.Values.Span[index], mapped.Span[index]) == 0;
        for (var first = 0; first < mapped.Span.Length; first += x.Rows)
        {
            if (IsFlatAt(first) && IsFlatAt(first + x.Rows - 1))
            {
                diagnostics.Warn(Breakdowns.AllBelowFloor);
            }
        }

        return _spectrum.Vectors.Compose(mapped);
    }

    public override Batch Backward(Batch gradient)
    {
        using var vectors = _spectrum.Vectors;
        return gradient.SpectralBackward(function, _spectrum.Values, vectors);
    }
}
