using MathNet.Numerics.Distributions;

namespace SpdBench.Sweeps.Statistics;

/// <summary>
/// The signed-rank test as SciPy runs it: zeros dropped, exact up to 50 untied values, else normal with the tie
/// correction.
/// </summary>
internal static class Wilcoxon
{
    private const int MaxExact = 50;

    public static double Greater(double[] differences)
    {
        var values = Array.FindAll(differences, difference => difference != 0);
        var sizes = Array.ConvertAll(values, Math.Abs);
        Array.Sort(sizes, values);
        double n = values.Length, positiveRanks = 0, ties = 0;
        for (int start = 0, end = 0; start < values.Length; start = end)
        {
            var positives = 0;
            for (; end < values.Length && sizes[end] == sizes[start]; end++)
            {
                positives += values[end] > 0 ? 1 : 0;
            }

            positiveRanks += positives * (start + 1.0 + end) / 2;
            ties += Math.Pow(end - start, 3) - (end - start);
        }

        return ties == 0 && values.Length == differences.Length && n <= MaxExact
            ? ExactTail(values.Length, (int)positiveRanks)
            : Normal.CDF(0, 1, ((n * (n + 1) / 4) - positiveRanks) / Math.Sqrt((n * (n + 1) * ((2 * n) + 1) / 24) - (ties / 48)));
    }

    private static double ExactTail(int n, int observed)
    {
        var ways = new double[(n * (n + 1) / 2) + 1];
        ways[0] = 1;
        for (var rank = 1; rank <= n; rank++)
        {
            for (var sum = ways.Length - 1; sum >= rank; sum--)
            {
                ways[sum] += ways[sum - rank];
            }
        }

        return ways[observed..].Sum() / Math.Pow(2, n);
    }
}
