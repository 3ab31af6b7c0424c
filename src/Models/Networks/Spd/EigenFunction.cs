using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Spd;

/// <summary>A function of eigenvalues, with its slope. Making and joining such functions does not load libtorch.</summary>
/// <param name="At">Gives f(λ), which may depend on learned weights, and f′(λ).</param>
internal sealed record EigenFunction(Func<Tensor, (Tensor Values, Tensor Slopes)> At)
{
    /// <summary>
    /// At this gap, a divided difference loses as much to cancellation as the mean of two slopes does to curvature.
    /// </summary>
    private const double Resolution = 1e-5;

    public static EigenFunction Log { get; } = OfPositive(lambda => (lambda.log(), lambda.reciprocal()));

    public static EigenFunction Exp { get; } = new(lambda => Twice(lambda.exp())) { AbsoluteGap = Resolution };

    /// <summary>Whether it is meant for positive eigenvalues only.</summary>
    public bool NeedsPositive { get; init; }

    /// <summary>Whether it is flat below some eigenvalue.</summary>
    public bool HasFloor { get; init; }

    /// <summary>Two eigenvalues count as equal within this, plus <see cref="RelativeGap"/> of their size.</summary>
    public double AbsoluteGap { get; init; }

    public double RelativeGap { get; init; }

    public static EigenFunction Power(double exponent) => OfPositive(lambda =>
    {
        var values = lambda.pow(exponent);
        return (values, (values / lambda).mul_(exponent));
    });

    /// <summary>A power whose exponent lies on the device, and may be learned.</summary>
    public static EigenFunction Power(Tensor exponent) => OfPositive(lambda =>
    {
        var values = lambda.pow(exponent);
        return (values, values.detach() / lambda * exponent.detach());
    });

    /// <summary>max(λ, floor).</summary>
    public static EigenFunction AtLeast(double floor) =>
        new(lambda => (lambda.clamp_min(floor), lambda.gt(floor).to(lambda.dtype))) { HasFloor = true };

    /// <summary>λ, kept between a floor and a ceiling.</summary>
    public static EigenFunction Within(double floor, double ceiling) =>
        new(lambda => (lambda.clamp(floor, ceiling), lambda.gt(floor).logical_and(lambda.lt(ceiling)).to(lambda.dtype)))
        {
            HasFloor = true,
        };

    /// <summary>This function and then another, for one decomposition. Null if they cancel.</summary>
    public EigenFunction? Then(EigenFunction next)
    {
        if (this == Exp && next == Log)
        {
            return null;
        }

        // A floor alone has no curvature, and leaves the gaps to the function after it.
        var gaps = AbsoluteGap + RelativeGap > 0 ? this : next;
        return gaps with
        {
            At = lambda => Chain(At(lambda), next),
            NeedsPositive = NeedsPositive,
            HasFloor = HasFloor || next.HasFloor,
        };
    }

    private static EigenFunction OfPositive(Func<Tensor, (Tensor, Tensor)> at) =>
        new(at) { NeedsPositive = true, RelativeGap = Resolution };

    private static (Tensor, Tensor) Twice(Tensor values) => (values, values);

    private static (Tensor, Tensor) Chain((Tensor Values, Tensor Slopes) inner, EigenFunction outer)
    {
        var (values, slopes) = outer.At(inner.Values);
        return (values, slopes * inner.Slopes);
    }
}
