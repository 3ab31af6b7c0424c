using SpdBench.Geometry;
using SpdBench.Models.Networks.Algebra;

namespace SpdBench.Models.Networks.Layers;

/// <summary>X ↦ f(X). Functions that follow one another are joined into one f before they get here.</summary>
internal sealed class SpectralLayer(SpectralFunction function, Site site) : Layer
{
    private readonly Spectrum _spectrum = new(site);

    public override Batch Forward(Batch x, bool training)
    {
        _spectrum.Decompose(x, function.NeedsPositive);
        var mapped = _spectrum.Map(function);
        for (int first = 0, last = x.Rows - 1; first < mapped.Length; first += x.Rows, last += x.Rows)
        {
            if (function.Slope(_spectrum.Values[first], mapped[first]) == 0 && function.Slope(_spectrum.Values[last], mapped[last]) == 0)
            {
                site.Warn("every eigenvalue of some matrices lies below reeig, so nothing is learned from them. Lower reeig, rescale the data, or add a norm.");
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
