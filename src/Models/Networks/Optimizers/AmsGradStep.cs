using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SpdBench.Models.Networks.Optimizers;

/// <summary>The constants of one AMSGrad step. The move is Rate · m / (√(greatest v) · Correction + ε).</summary>
/// <param name="Rate">−lr / (1 − β₁ᵗ).</param>
/// <param name="Correction">1 / √(1 − β₂ᵗ).</param>
internal readonly record struct AmsGradStep(double Rate, double Correction)
{
    public const double Beta1 = 0.9;
    public const double Beta2 = 0.999;
    public const double Epsilon = 1e-8;

    /// <param name="number">Counted from 1.</param>
    public static AmsGradStep Of(double learningRate, double number) =>
        new(-learningRate / (1 - Math.Pow(Beta1, number)), 1 / Math.Sqrt(1 - Math.Pow(Beta2, number)));

    /// <summary>Moves free values, and updates their three moments, in one pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<double> values, Span<double> gradient, Span<double> first, Span<double> second, Span<double> greatest)
    {
        Span<Vector<double>> xs =
            Vectors(values), gs = Vectors(gradient), ms = Vectors(first), vs = Vectors(second), mosts = Vectors(greatest);
        Vector<double> rate = new(Rate), correction = new(Correction), epsilon = new(Epsilon);
        for (var i = 0; i < xs.Length; i++)
        {
            var g = gs[i];
            ms[i] = (Beta1 * ms[i]) + ((1 - Beta1) * g);
            vs[i] = (Beta2 * vs[i]) + ((1 - Beta2) * g * g);
            mosts[i] = Vector.MaxNative(mosts[i], vs[i]);
            xs[i] += rate * ms[i] / ((Vector.SquareRoot(mosts[i]) * correction) + epsilon);
        }

        for (var i = xs.Length * Vector<double>.Count; i < values.Length; i++)
        {
            var g = gradient[i];
            first[i] = (Beta1 * first[i]) + ((1 - Beta1) * g);
            second[i] = (Beta2 * second[i]) + ((1 - Beta2) * g * g);
            greatest[i] = Math.Max(greatest[i], second[i]);
            values[i] += Rate * first[i] / ((Math.Sqrt(greatest[i]) * Correction) + Epsilon);
        }
    }

    private static Span<Vector<double>> Vectors(Span<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);
}
