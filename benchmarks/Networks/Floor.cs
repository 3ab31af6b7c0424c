using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpdBench.Geometry;
using SpdBench.Models.Networks;

namespace SpdBench.Benchmarks.Networks;

/// <summary>
/// How far a step is from its floor: the floating-point work that its samples need, done at the core's peak rate of multiply-adds.
/// Work done once a step (means, optimisers) and all work below n³ count against us.
/// </summary>
internal static class Floor
{
    // In units of n³. A decomposition is 4/3 to reduce, 4/3 to form the basis, and 0.85n² rotations of 4n each.
    private const double Decompose = 6;
    private const double Compose = 1;
    private const double Product = 2;
    private const double Congruence = Product + Compose;
    private const double Triangular = 1.0 / 3;
    private const double SpectralLayer = Decompose + Compose + (2 * Congruence);

    public static void Print(Shape[] shapes, Configuration[] configurations)
    {
        Configuration.WarmUp();
        var peak = PeakRate();
        Markdown.Table(
            $"A step's time over its floor, at a peak of {peak / 1e9:0} GFLOP/s (MFLOP a sample)",
            ["", .. configurations.Select(configuration => configuration.Name)]);
        foreach (var shape in shapes)
        {
            var samples = shape.Draw();
            Markdown.Row([shape.Name, .. from configuration in configurations
                let work = Work(shape, configuration)
                select $"{configuration.EpochSeconds(shape, samples) / shape.Count / (work / peak):0.0}× ({work / 1e6:0.###})"]);
        }
    }

    private static double Work(Shape shape, Configuration configuration)
    {
        var work = 3.0 * shape.Classes * shape.Dims[^1] * (shape.Dims[^1] + 1);
        for (var stage = 1; stage < shape.Dims.Length; stage++)
        {
            double n = shape.Dims[stage - 1], m = shape.Dims[stage];
            work += (2 * n * n * m) + (3 * n * m * m) + (stage > 1 ? (2 * n * m * m) + (n * n * m) : 0);
            work += m * m * m * AfterBiMap(configuration, last: stage == shape.Dims.Length - 1);
        }

        return work;
    }

    private static double AfterBiMap(Configuration configuration, bool last)
    {
        var karcher = Congruence + Decompose + Compose;
        var power = configuration.Theta == 1 ? 0 : SpectralLayer;
        var ending = last || configuration.Theta != 1 ? SpectralLayer : Triangular;
        return configuration switch
        {
            { Norm: NormKind.None } => ending,
            { Norm: NormKind.Mean } => karcher + (2 * Congruence) + Product + ending,
            { Metric: LieMetric.Aim } => power + karcher + Congruence + SpectralLayer + (3 * Product) + ending,
            { Metric: LieMetric.Lem } => last ? SpectralLayer : 2 * SpectralLayer,
            _ => power + (7 * Triangular) + ending,
        };
    }

    private static double PeakRate()
    {
        const int Rounds = 100_000;
        return 2.0 * 12 * Rounds * (Simd.VectorBits / 64) / Timing.Seconds(() => _ = Simd.VectorBits switch
        {
            512 => Spin(Vector512.Create(0.5), Rounds),
            256 => Spin(Vector256.Create(0.5), Rounds),
            _ => Spin(Vector128.Create(0.5), Rounds),
        });
    }

    /// <summary>Twelve independent chains of multiply-adds, enough to fill the pipelines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static double Spin<T>(T x, int rounds)
        where T : struct
    {
        T a = x, b = Next(a, x), c = Next(b, x), d = Next(c, x), e = Next(d, x), f = Next(e, x), g = Next(f, x), h = Next(g, x), i = Next(h, x), j = Next(i, x), k = Next(j, x), l = Next(k, x);
        for (; rounds > 0; rounds--)
        {
            (a, b, c, d, e, f) = (Next(a, x), Next(b, x), Next(c, x), Next(d, x), Next(e, x), Next(f, x));
            (g, h, i, j, k, l) = (Next(g, x), Next(h, x), Next(i, x), Next(j, x), Next(k, x), Next(l, x));
        }

        return Next(Next(Next(Next(a, b), Next(c, d)), Next(Next(e, f), Next(g, h))), Next(Next(i, j), Next(k, l))).GetHashCode();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Next<T>(T sum, T x)
        where T : struct => (sum, x) switch
        {
            (Vector512<double> s, Vector512<double> v) => (T)(object)Vector512.MultiplyAddEstimate(v, v, s),
            (Vector256<double> s, Vector256<double> v) => (T)(object)Vector256.MultiplyAddEstimate(v, v, s),
            _ => (T)(object)Vector128.MultiplyAddEstimate(
                (Vector128<double>)(object)x,
                (Vector128<double>)(object)x,
                (Vector128<double>)(object)sum),
        };
}
