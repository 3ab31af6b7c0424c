using SpdBench.Datasets.Numerics;

namespace SpdBench.Planning.Searches;

/// <summary>
/// The tree-structured Parzen estimator (Bergstra et al., 2011): with l the density of the best trials and g that of
/// the rest, it draws from l and prefers the greatest l / g. Only the order of the scores counts.
/// </summary>
internal static class Tpe
{
    private const double GoodShare = 0.15;
    private const int MaxGood = 25;
    private const int Draws = 24;

    /// <summary>Some points, the most promising first.</summary>
    /// <param name="merits">
    /// Of the first points. Those without one count among the rest, which keeps trials that run together apart.
    /// </param>
    public static IEnumerable<double[]> Candidates(
        SearchSpace space, IReadOnlyList<double[]> points, IReadOnlyList<double> merits, RandomState random)
    {
        int[] best =
        [
            .. Enumerable.Range(0, merits.Count)
                .Where(index => double.IsFinite(merits[index]))
                .OrderByDescending(index => merits[index])
                .Take(Math.Min(MaxGood, (int)Math.Ceiling(GoodShare * merits.Count))),
        ];
        double[][] others = [.. points.Where((_, index) => !best.Contains(index))];

        // The very best trials weigh far more than the merely good.
        var good = new ParzenDensity(
            space, [.. best.Select(index => points[index])], rank => Math.Pow(best.Length - rank, 3));
        var rest = new ParzenDensity(space, others, _ => 1);
        return Enumerable.Range(0, Draws)
            .Select(_ => good.Draw(random))
            .ToList()
            .OrderByDescending(point => good.Log(point) - rest.Log(point));
    }
}
