using SpdBench.Geometry;

namespace SpdBench.Models.Networks.Tuned;

/// <summary>The eigendecomposition of a batch at one place in the network, kept from the forward pass for the backward.</summary>
internal sealed class TunedSpectrum(LayerDiagnostics diagnostics)
{
    public HostValues Values { get; } = new();

    /// <summary>What <see cref="Map"/> last gave.</summary>
    public HostValues Mapped { get; } = new();

    /// <summary>Eigenvectors, as rows.</summary>
    public Batch Vectors { get; private set; } = null!;

    /// <param name="positive">
    /// Whether a logarithm or power follows, so that an eigenvalue lost to rounding must be raised above zero.
    /// </param>
    public void Decompose(Batch x, bool positive)
    {
        Vectors = x.Decompose(Values);
        for (var k = 0; k < x.Count; k++)
        {
            var values = Values.Rows(k, k + 1, x.Rows);
            if (!double.IsFinite(values[0] + values[^1]))
            {
                throw diagnostics.NotFinite();
            }

            var floor = Breakdowns.RelativeFloor * values[^1];
            if (positive && values[0] <= floor)
            {
                Raise(values, floor);
            }
        }
    }

    public HostValues Map(SpectralFunction function)
    {
        var values = Values.Span;
        var mapped = Mapped.Resize(values.Length);
        for (var i = 0; i < values.Length; i++)
        {
            mapped[i] = function.Value(values[i]);
            if (!double.IsFinite(mapped[i]))
            {
                throw diagnostics.Overflow();
            }
        }

        return Mapped;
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
        if (floor <= 0 || values[0] < -Breakdowns.NegativeShare * values[^1])
        {
            throw diagnostics.NotPositiveDefinite();
        }

        diagnostics.Warn(Breakdowns.Singular);
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = Math.Max(values[i], floor);
        }
    }
}
