using SpdBench.Geometry;

namespace SpdBench.Models.Networks.Tuned;

/// <summary>
/// Normalisation by congruence: C = AᵀXA, where A whitens the mean, and then F C^q Fᵀ, where F is a factor of the bias.
/// One decomposition of C serves the variance, the power and the backward pass; without scaling there is none, and one
/// congruence does both.
/// </summary>
/// <param name="factor">Gives F.</param>
internal sealed class AffineNorm(
    BatchPool pool,
    int n,
    TunedWeight factor,
    Dispersion? dispersion,
    BatchMeans means,
    bool usesRoots,
    LayerDiagnostics diagnostics)
    : Normalization(pool.KeepIdentity(n, n), dispersion)
{
    private readonly TunedSpectrum _spectrum = new(diagnostics);
    private readonly HostValues _logarithms = new();
    private readonly HostValues _diagonals = new();
    private Batch _whitener = null!;
    private Batch _factor = null!;
    private Batch _output = null!;

    /// <summary>Unscaled, XAFᵀ; scaled, VFᵀ for C's eigenvectors V.</summary>
    private Batch _right = null!;
    private SpectralFunction? _power;

    public override Batch Forward(Batch x, bool training)
    {
        var mean = training ? means.Of(x) : RunningMean;
        if (training)
        {
            means.Follow(RunningMean, mean);
        }

        _whitener = usesRoots
            ? _spectrum.Apply(SpectralFunction.InverseSqrt, mean)
            : diagnostics.Factor(mean).Inverse.Transpose();
        _factor = factor.Forward();
        if (Dispersion is null || (training && x.Count == 1))
        {
            var both = _whitener * _factor.Transpose();
            _power = null;
            _right = x * both;
            return both.SymmetricProduct(_right);
        }

        using (var centred = x.Congruence(_whitener))
        {
            _spectrum.Decompose(centred, positive: true);
        }

        _power = SpectralFunction.Power(training ? Measure(Dispersion) : Dispersion.Recall());
        _right = _spectrum.Vectors * _factor.Transpose();
        _output = _right.Compose(_spectrum.Map(_power.Value));
        return _output;
    }

    public override Batch Backward(Batch gradient)
    {
        using var right = _right;
        if (_power is not { } power)
        {
            PassToFactor(right.SumOfProducts(gradient, 2).TransposeTimes(_whitener));
            return gradient.Congruence(_factor * _whitener.Transpose());
        }

        // With Z the output, the gradient of F is 2 Σ G Z F⁻ᵀ.
        PassToFactor(_factor.Solve(_output.SumOfProducts(gradient, 2)).Transpose());

        using Batch columns = right.Transpose(), inBasis = gradient.Congruence(columns);
        var diagonals = _diagonals.ReadDiagonals(inBasis);
        var powers = _spectrum.Mapped.Span;
        var logarithms = _logarithms.Span;
        var byExponent = 0.0;
        for (var i = 0; i < diagonals.Length; i++)
        {
            byExponent += diagonals[i] * powers[i] * logarithms[i];
        }

        Dispersion!.Backward(byExponent);
        inBasis.WeighByDividedDifferences(power, _spectrum.Values);
        using Batch vectors = _spectrum.Vectors, back = vectors * _whitener.Transpose();
        return inBasis.Congruence(back);
    }

    private void PassToFactor(Batch gradient) => factor.Backward(usesRoots ? gradient.Symmetrized() : gradient);

    private double Measure(Dispersion dispersion)
    {
        var logarithms = _logarithms.Resize(_spectrum.Values.Span.Length);
        _spectrum.Map(SpectralFunction.Log).Span.CopyTo(logarithms);
        return dispersion.Measure(EntryLoops.Dot(logarithms, logarithms), logarithms, n);
    }
}
