using SpdBench.Geometry;
using SpdBench.Models.Networks.Algebra;

namespace SpdBench.Models.Networks.Layers;

/// <summary>The eigendecomposition of a batch at one place in the network, kept from the forward pass for the backward.</summary>
internal sealed class Spectrum(Site site)
{
    /// <summary>Below this share of the largest eigenvalue, an eigenvalue is rounding error.</summary>
    private const double RelativeFloor = 2.220446049250313e-16;

    private readonly HostValues _values = new();
    private readonly HostValues _mapped = new();

    public ReadOnlySpan<double> Values => _values.Span;

    /// <summary>What <see cref="Map"/> last gave.</summary>
    public ReadOnlySpan<double> Mapped => _mapped.Span;

    /// <summary>Eigenvectors, as rows.</summary>
    public Batch Vectors { get; private set; } = null!;

    /// <param name="positive">Whether a logarithm or power follows, so that an eigenvalue lost to rounding must be raised above zero.</param>
    public void Decompose(Batch x, bool positive)
    {
        Vectors = x.Decompose(_values.Resize(x.Count * x.Rows));
        for (var start = 0; start < Values.Length; start += x.Rows)
        {
            var values = _values.Span.Slice(start, x.Rows);
            if (!double.IsFinite(values[0] + values[^1]))
            {
                throw site.NotFinite();
            }

            var floor = RelativeFloor * values[^1];
            if (positive && values[0] <= floor)
            {
                Raise(values, floor);
            }
        }
    }

    public ReadOnlySpan<double> Map(SpectralFunction function)
    {
        Span<double> values = _values.Span, mapped = _mapped.Resize(values.Length);
        for (var i = 0; i < values.Length; i++)
        {
            mapped[i] = function.Value(values[i]);
            if (!double.IsFinite(mapped[i]))
            {
                throw site.Overflow(values[i]);
            }
        }

        return mapped;
    }

    /// <summary>f(X), where no gradient is wanted.</summary>
    public Batch Apply(SpectralFunction function, Batch x)
    {
        Decompose(x, function.NeedsPositive);
        using var vectors = Vectors;
        return vectors.Compose(Map(function));
    }

    private void Raise(Span<double> values, double floor)
    {
        if (floor <= 0 || values[0] < -1e-6 * values[^1])
        {
            throw site.NotPositiveDefinite();
        }

        site.Warn("some matrices were singular to working precision; their smallest eigenvalues were raised to 2.2e-16 of their largest.");
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = Math.Max(values[i], floor);
        }
    }
}
