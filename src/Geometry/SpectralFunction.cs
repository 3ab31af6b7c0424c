namespace SpdBench.Geometry;

/// <summary>A function of one eigenvalue, which <see cref="Spectral"/> applies to matrices. Outside its domain it gives NaN; nothing is floored unasked.</summary>
public readonly record struct SpectralFunction
{
    private readonly Kind _kind;
    private readonly double _parameter;

    private SpectralFunction(Kind kind, double parameter = 0) => (_kind, _parameter) = (kind, parameter);

    private enum Kind
    {
        Log,
        Exp,
        Power,
        Clamp,
    }

    /// <summary>ln λ.</summary>
    public static SpectralFunction Log => new(Kind.Log);

    /// <summary>e^λ.</summary>
    public static SpectralFunction Exp => new(Kind.Exp);

    /// <summary>√λ.</summary>
    public static SpectralFunction Sqrt => Power(0.5);

    /// <summary>1/√λ.</summary>
    public static SpectralFunction InverseSqrt => Power(-0.5);

    /// <summary>λ^exponent.</summary>
    public static SpectralFunction Power(double exponent) => new(Kind.Power, exponent);

    /// <summary>max(λ, floor): SPDNet's ReEig.</summary>
    public static SpectralFunction Clamp(double floor) => new(Kind.Clamp, floor);

    /// <summary>f(λ).</summary>
    public double Value(double lambda) => _kind switch
    {
        Kind.Log => Math.Log(lambda),
        Kind.Exp => Math.Exp(lambda),
        Kind.Power => _parameter == 0.5 ? Math.Sqrt(lambda) : _parameter == -0.5 ? 1 / Math.Sqrt(lambda) : Math.Pow(lambda, _parameter),
        _ => Math.Max(lambda, _parameter),
    };

    /// <summary>f′(λ), given f(λ) as well.</summary>
    public double Slope(double lambda, double value) => _kind switch
    {
        Kind.Log => 1 / lambda,
        Kind.Exp => value,
        Kind.Power => _parameter * value / lambda,
        _ => lambda > _parameter ? 1 : 0,
    };
}
