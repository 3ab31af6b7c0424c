namespace SpdBench.Models.Networks.Algebra;

/// <summary>The constants of one AMSGrad step. The move is Rate · m / (√(greatest v) · Correction + ε).</summary>
/// <param name="Rate">−lr / (1 − β₁ᵗ).</param>
/// <param name="Correction">1 / √(1 − β₂ᵗ).</param>
internal readonly record struct AmsGradStep(double Rate, double Correction)
{
    public const double Beta1 = 0.9;
    public const double Beta2 = 0.999;
    public const double Epsilon = 1e-8;

    /// <param name="number">Counted from 1.</param>
    public static AmsGradStep Of(double learningRate, double number) => new(-learningRate / (1 - Math.Pow(Beta1, number)), 1 / Math.Sqrt(1 - Math.Pow(Beta2, number)));
}
