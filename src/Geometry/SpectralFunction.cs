namespace SpdBench.Geometry;

/// <summary>
/// A function of one eigenvalue, which <see cref="Spectral"/> applies to matrices. Outside its domain it gives NaN; nothing is
/// floored unasked.
/// </summary>
public readonly record struct SpectralFunction
{
    private readonly Kind _kind;
    private readonly double _parameter;
    private readonly double _floor;

    private SpectralFunction(Kind kind, double parameter, double floor = double.NegativeInfinity)
    {
        _kind = kind;
        _parameter = parameter;
        _floor = floor;
    }

    private enum Kind
    {
        Identity,
        Log,
        Exp,
        Power,
    }

    /// <summary>ln λ.</summary>
    public static SpectralFunction Log => LogOfPower(1);

    /// <summary>e^λ.</summary>
    public static SpectralFunction Exp => new(Kind.Exp, 0);

    /// <summary>√λ.</summary>
    public static SpectralFunction Sqrt => Power(0.5);

    /// <summary>1/√λ.</summary>
    public static SpectralFunction InverseSqrt => Power(-0.5);

    /// <summary>Whether the function is meant for positive eigenvalues only.</summary>
    public bool NeedsPositive => _kind is Kind.Log or Kind.Power;

    /// <summary>λ^exponent.</summary>
    public static SpectralFunction Power(double exponent) => new(Kind.Power, exponent);

    /// <summary>exponent · ln λ: a power and then a logarithm, with one decomposition.</summary>
    public static SpectralFunction LogOfPower(double exponent) => new(Kind.Log, exponent);

    /// <summary>max(λ, floor): SPDNet's ReEig.</summary>
    public static SpectralFunction Clamp(double floor) => new(Kind.Identity, 0, floor);

    /// <summary>max(f(λ), floor): this function and then ReEig, with one decomposition.</summary>
    public SpectralFunction AtLeast(double floor) => new(_kind, _parameter, Math.Max(_floor, floor));

    /// <summary>f(λ).</summary>
    public double Value(double lambda) => Math.Max(_floor, _kind switch
    {
        Kind.Log => _parameter * Math.Log(lambda),
        Kind.Exp => Math.Exp(lambda),
        Kind.Power when _parameter == 0.5 => Math.Sqrt(lambda),
        Kind.Power when _parameter == -0.5 => 1 / Math.Sqrt(lambda),
        Kind.Power => Math.Pow(lambda, _parameter),
        _ => lambda,
    });

    /// <summary>f′(λ), given f(λ) as well; zero on the floor.</summary>
    public double Slope(double lambda, double value) => value <= _floor ? 0 : _kind switch
    {
        Kind.Log => _parameter / lambda,
        Kind.Exp => value,
        Kind.Power => _parameter * value / lambda,
        _ => 1,
    };

    /// <summary>
    /// The gap near λ below which a divided difference loses more to cancellation than the mean of two slopes does to curvature.
    /// Either way the error stays near 1e-10.
    /// </summary>
    public double Resolution(double lambda) => _kind switch
    {
        Kind.Identity => 0,
        Kind.Exp => 1e-5,
        _ => 1e-5 * Math.Abs(lambda),
    };
}
