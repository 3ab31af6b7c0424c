using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace SpdBench.Sweeps.Statistics;

/// <summary>
/// The share of sign patterns whose sum is at least the observed one. The t statistic orders them in the same way.
/// </summary>
internal static class SignFlips
{
    private const int Draws = 10_000;
    private const int LargestFlipped = 10;

    public static double Exact(double[] differences) =>
        Count(differences, 1 << differences.Length, pattern => pattern) / (double)(1 << differences.Length);

    /// <summary>The observed pattern counts as one more draw, so that p is never 0.</summary>
    public static double Sampled(double[] differences)
    {
        var random = new Random(0);
        return (1 + Count(differences, Draws, _ => random.Next(1 << differences.Length))) / (1.0 + Draws);
    }

    /// <summary>For differences of one size, of which these many are positive. It is McNemar's exact test.</summary>
    public static double OfSigns(int positive, int count) =>
        positive == 0 ? 1 : SpecialFunctions.BetaRegularized(positive, count - positive + 1, 0.5);

    /// <summary>
    /// For any number of differences: the largest are flipped in every way, and the sum of the rest is taken as normal.
    /// </summary>
    public static double Many(double[] differences)
    {
        if (differences.Length <= LargestFlipped)
        {
            return Exact(differences);
        }

        double[] bySize = [.. differences.OrderByDescending(Math.Abs)];
        var rest = bySize[LargestFlipped..];
        var sum = rest.Sum();
        var deviation = Math.Sqrt(rest.Sum(value => value * value));
        return SubsetSums(bySize[..LargestFlipped]).Average(flipped => Normal.CDF(0, 1, -((2 * flipped) + sum) / deviation));
    }

    /// <summary>
    /// Flipping a subset lowers the sum by twice the subset's, which is looked up in two tables of half the width.
    /// </summary>
    private static int Count(double[] differences, int patterns, Func<int, int> patternAt)
    {
        var half = differences.Length / 2;
        var low = SubsetSums(differences[..half]);
        var high = SubsetSums(differences[half..]);
        var rounding = (1e-12 * differences.Length) + (1e-15 * differences.Sum(Math.Abs));
        var count = 0;
        for (var i = 0; i < patterns; i++)
        {
            var pattern = patternAt(i);
            count += low[pattern & (low.Length - 1)] + high[pattern >> half] <= rounding ? 1 : 0;
        }

        return count;
    }

    private static double[] SubsetSums(double[] values)
    {
        var sums = new double[1 << values.Length];
        for (var subset = 1; subset < sums.Length; subset++)
        {
            sums[subset] = sums[subset & (subset - 1)] + values[int.TrailingZeroCount(subset)];
        }

        return sums;
    }
}
