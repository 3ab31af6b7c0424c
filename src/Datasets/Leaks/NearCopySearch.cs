using System.Numerics.Tensors;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;

namespace SpdBench.Datasets.Leaks;

/// <summary>
/// Finds samples that are copies but for rounding, a gain or a little noise: those far nearer to each other than to the
/// next of their class.
/// Among n independent samples of intrinsic dimension m, one neighbour is under ρ times as far as the next with probability ρ^m,
/// so ρ is chosen to make n·ρ^m small.
/// </summary>
internal sealed class NearCopySearch(SampleSet samples, Sketches sketches, LinkedRows copies)
{
    private const int MinClassSize = 8;
    private const int MaxNeighbours = 512;
    private const int MinNeighbours = 64;
    private const double MaxRatio = 0.1;
    private const double FalseAlarms = 1e-3;

    /// <summary>For sets of a few samples, where many samples are in such a set.</summary>
    private const double MaxLooseRatio = 0.5;
    private const int MaxLooseCopies = 8;
    private const double LooseShareByChance = 0.01;

    /// <summary>The estimate of the dimension is rough, and too high a one would raise false alarms.</summary>
    private const double DimensionTrusted = 0.6;

    /// <summary>Distances computed in all. Past it, a sample meets only those beside it along one direction.</summary>
    private const int MaxDistances = 4_000_000;

    private readonly int[] _cells = Cells(samples.Labels);
    private readonly Dictionary<int, int> _cellSizes = Cells(samples.Labels).CountBy(cell => cell).ToDictionary();

    /// <summary>Samples of one class, subject, session and recording have the same number.</summary>
    public static int[] Cells(SampleLabels labels) =>
        Groups.Numbered(labels.Nested(Grouping.Recording).Zip(labels.Labels ?? new int[labels.Count]));

    public void Run(CancellationToken cancellation)
    {
        var pools = Pools();
        var exponent = 1 / Math.Max(1, DimensionTrusted * Dimension(pools));
        var strictRatio = Math.Min(MaxRatio, Math.Pow(FalseAlarms / samples.Count, exponent));
        var looseRatio = Math.Min(MaxLooseRatio, Math.Pow(LooseShareByChance, exponent));
        var passedLoosely = 0;
        List<int[]> strict = [], generous = [];
        foreach (var pool in pools)
        {
            foreach (var (position, row) in pool.Index())
            {
                cancellation.ThrowIfCancellationRequested();
                var (rows, distances) = Nearest(pool, position);
                int[] Within(double ratio, int most) => CopiesOf(row, rows, distances, ratio, most);
                strict.Add(Within(strictRatio, MaxNeighbours));
                generous.Add(Within(MaxLooseRatio, MaxLooseCopies));
                passedLoosely += generous[^1].Length > 0 && Within(looseRatio, MaxLooseCopies).Length > 0 ? 1 : 0;
            }
        }

        // Where a data set was augmented, far more samples pass the loose test than chance would let, and the doubtful
        // ones count too.
        var isAugmented = passedLoosely >= Math.Max(MinClassSize, 10 * LooseShareByChance * samples.Count);
        foreach (var set in isAugmented ? strict.Concat(generous) : strict)
        {
            Array.ForEach(set, row => copies.Link(set[0], row));
        }
    }

    /// <summary>
    /// The row with the neighbours that are under <paramref name="ratio"/> times as far as the next one; empty if none
    /// are.
    /// </summary>
    private int[] CopiesOf(int row, int[] neighbours, float[] distances, double ratio, int most)
    {
        // That k neighbours are all so near has the probability ρ^(mk), so a larger set needs a smaller gap.
        bool EndsAt(int size) => distances[size - 1] < ratio * distances[size]
            || (distances[size - 1] < MaxRatio * distances[size]
                && Math.Pow(distances[size - 1] / distances[size], size) < ratio);
        var count = Math.Min(most, neighbours.Length / 2);
        while (count > 0 && !EndsAt(count))
        {
            count--;
        }

        // A subject whose samples all lie close together is distinct from the others, and no more.
        var cellSize = _cellSizes[_cells[row]];
        var canBeWholeCell = cellSize > (ratio > MaxRatio ? 1 : 2);
        if (count == 0 || (canBeWholeCell && neighbours.Take(count).Count(other => _cells[other] == _cells[row]) + 1 == cellSize))
        {
            return [];
        }

        var holdsForAllValues = !sketches.AreOfValues
            || WholeDistance(row, neighbours[count - 1]) < 0.75 * WholeDistance(row, neighbours[count]);
        return holdsForAllValues ? [row, .. neighbours[..count]] : [];
    }

    /// <summary>
    /// Each class's rows, known copies once, in order along one direction. Classes too small to judge alone go
    /// together.
    /// </summary>
    private int[][] Pools()
    {
        var classes = samples.Labels.Labels ?? new int[samples.Count];
        var sizes = classes.CountBy(label => label).ToDictionary();
        return [.. samples.Labels.AllRows()
            .Where(row => copies.Find(row).First == row)
            .GroupBy(
                row => sizes[classes[row]] < MinClassSize ? -1 : classes[row],
                (_, rows) => rows.OrderBy(sketches.Position).ToArray())
            .Where(rows => rows.Length >= MinClassSize)];
    }

    /// <summary>
    /// The median of (d_k / d_2k)^m is ½, where d_k is the distance to the k-th neighbour. Copies lower the estimate at small k,
    /// and the edge of the data at large k, so the highest is taken.
    /// </summary>
    private double Dimension(int[][] pools)
    {
        var stride = (samples.Count / 500) + 1;
        List<float[]> sampled = [..
            from pool in pools
            from position in Enumerable.Range(0, pool.Length)
            where position % stride == 0
            select Nearest(pool, position).Distances];
        double At(int k)
        {
            var estimates = sampled.Where(distances => distances.Length >= 2 * k)
                .Select(distances => Math.Log(2) / Math.Log(distances[(2 * k) - 1] / distances[k - 1]));
            double[] sorted = [.. estimates.Select(estimate => double.IsFinite(estimate) ? estimate : 0).Order()];
            return sorted.ElementAtOrDefault(sorted.Length / 2);
        }

        return Math.Max(At(2), Math.Max(At(MinNeighbours / 8), At(MinNeighbours / 2)));
    }

    private (int[] Rows, float[] Distances) Nearest(int[] pool, int position)
    {
        var width = Math.Min(pool.Length, Math.Clamp(MaxDistances / samples.Count, MinNeighbours + 1, MaxNeighbours));
        var first = Math.Clamp(position - (width / 2), 0, pool.Length - width);
        int[] rows = [.. pool.AsSpan(first..position), .. pool.AsSpan((position + 1)..(first + width))];
        var distances = Array.ConvertAll(rows, other => sketches.Distance(pool[position], other));
        Array.Sort(distances, rows);
        return (rows, distances);
    }

    /// <summary>Over all values, since samples may agree in the few that a sketch holds. Gain does not count.</summary>
    private double WholeDistance(int one, int other) => samples.Shape.Kind is DataKind.Matrices or DataKind.Signals
        ? Math.Sqrt(Math.Max(0, 1 - TensorPrimitives.CosineSimilarity(samples[one], samples[other])))
        : TensorPrimitives.Distance(samples[one], samples[other]);
}
