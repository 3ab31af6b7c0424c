using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;

namespace SpdBench.Datasets.Leaks;

/// <summary>
/// Finds out whether consecutive samples are much more alike than those further apart. Covariances of overlapping windows are,
/// and no longer have the time samples that would prove it.
/// </summary>
internal static class AlikeNeighbours
{
    private const int MinPairs = 12;
    private const int MaxLag = 256;

    /// <summary>Windows that overlap by half are √½ as far apart as those that do not.</summary>
    private const double MaxRatio = 0.85;

    /// <summary>The rows of each class in each recording, in order.</summary>
    public static int[][] Series(SampleLabels labels)
    {
        var cells = NearCopySearch.Cells(labels);
        return [.. labels.AllRows().GroupBy(row => cells[row], (_, rows) => rows.ToArray())];
    }

    /// <summary>
    /// The lag, in rows, at which the distance between samples of one series stops growing; 0 if it hardly grows.
    /// </summary>
    public static int Reach(SampleLabels labels, Sketches sketches, LinkedRows copies)
    {
        var series = Series(labels);
        List<(int First, int Second)> Pairs(int lag) =>
            [.. series.SelectMany(rows => rows.Zip(rows.Skip(lag))).Where(pair => !copies.AreLinked(pair.First, pair.Second))];
        double? MedianDistance(int lag) => Median(Pairs(lag).Select(pair => (double)sketches.Distance(pair.First, pair.Second)));

        var nearest = MedianDistance(1);
        var distance = nearest;
        var reach = 1;
        while (reach < MaxLag && MedianDistance(2 * reach) is { } further && distance < 0.9 * further)
        {
            distance = further;
            reach *= 2;
        }

        // The medians of few pairs differ by chance.
        var furthest = Pairs(reach);
        var isAlike = nearest < (MaxRatio - (1.2 / Math.Sqrt(furthest.Count))) * distance;
        return isAlike ? (int)Median(furthest.Select(pair => (double)(pair.Second - pair.First)))!.Value : 0;
    }

    private static double? Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted.Length < MinPairs ? null : sorted[sorted.Length / 2];
    }
}
