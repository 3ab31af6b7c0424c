using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Leaks;

/// <summary>
/// Finds out whether consecutive samples are much more alike than those further apart. Covariances of overlapping windows are,
/// and no longer have the time samples that would prove it.
/// </summary>
internal static class AlikeNeighbours
{
    private const int MinPairs = 40;
    private const int MaxLag = 256;

    /// <summary>Windows that overlap by half are √½ as far apart as those that do not.</summary>
    private const double MaxRatio = 0.8;

    /// <summary>The lag, in rows, at which the distance between samples of one class and subject stops growing; 0 if it hardly grows.</summary>
    public static int Reach(SampleLabels labels, Sketches sketches, LinkedRows copies)
    {
        var cells = NearCopySearch.Cells(labels);
        double? MedianDistance(int lag)
        {
            float[] distances = [.. Enumerable.Range(0, Math.Max(0, cells.Length - lag))
                .Where(row => cells[row] == cells[row + lag] && !copies.AreLinked(row, row + lag))
                .Select(row => sketches.Distance(row, row + lag))];
            Array.Sort(distances);
            return distances.Length < MinPairs ? null : distances[distances.Length / 2];
        }

        var nearest = MedianDistance(1);
        var distance = nearest;
        var reach = 1;
        while (reach < MaxLag && MedianDistance(2 * reach) is { } further && distance < 0.9 * further)
        {
            distance = further;
            reach *= 2;
        }

        return nearest < MaxRatio * distance ? reach : 0;
    }
}
