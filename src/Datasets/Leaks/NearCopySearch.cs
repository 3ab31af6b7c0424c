using System.Numerics.Tensors;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;

namespace SpdBench.Datasets.Leaks;

/// <summary>
/// Finds samples that are copies but for rounding, a gain or a little noise: those far nearer to each other than to the next of their class.
/// Among n independent samples of intrinsic dimension m, one neighbour is under ρ times as far as the next with probability ρ^m,
/// so ρ is chosen to make n·ρ^m small.
/// </summary>
internal sealed class NearCopySearch(SampleSet samples, Sketches sketches, LinkedRows copies)
{
    private const int Neighbours = 64;
    private const int MinClassSize = 8;
    private const double MaxRatio = 0.1;
    private const double FalseAlarms = 1e-3;

    /// <summary>The estimate of the dimension is rough, and too high a one would raise false alarms.</summary>
    private const double DimensionTrusted = 0.6;

    /// <summary>Distances computed in all. Past it, a sample meets only those beside it along one direction.</summary>
    private const int MaxDistances = 20_000_000;

    private readonly int[] _cells = Cells(samples.Labels);

    /// <summary>Samples of one class, subject, session and recording have the same number.</summary>
    public static int[] Cells(SampleLabels labels) => Groups.Numbered(labels.Nested(Grouping.Recording).Zip(labels.Labels ?? new int[labels.Count]));

    public void Run(CancellationToken cancellation)
    {
        var pools = Pools();
        var dimension = Dimension(pools);
        var ratio = Math.Min(MaxRatio, Math.Pow(FalseAlarms / samples.Count, 1 / Math.Max(1, DimensionTrusted * dimension)));
        var cellSizes = _cells.CountBy(cell => cell).ToDictionary();
        foreach (var pool in pools)
        {
            foreach (var (position, row) in pool.Index())
            {
                cancellation.ThrowIfCancellationRequested();
                var (rows, distances) = Nearest(pool, position);
                var near = Enumerable.Range(1, rows.Length / 2).LastOrDefault(count => distances[count - 1] < ratio * distances[count]);
                if (near == 0 || rows.Take(near).All(other => copies.AreLinked(row, other)))
                {
                    continue;
                }

                // A subject whose samples all lie close together is distinct from the others, and no more.
                var isWholeCell = cellSizes[_cells[row]] > 2 && rows.Take(near).Count(other => _cells[other] == _cells[row]) + 1 == cellSizes[_cells[row]];
                if (!isWholeCell && WholeDistance(row, rows[near - 1]) < 2 * MaxRatio * WholeDistance(row, rows[near]))
                {
                    Array.ForEach(rows[..near], other => copies.Link(row, other));
                }
            }
        }
    }

    /// <summary>Each class's rows, known copies once, in order along one direction. Classes too small to judge alone go together.</summary>
    private int[][] Pools()
    {
        var classes = samples.Labels.Labels ?? new int[samples.Count];
        var sizes = classes.CountBy(label => label).ToDictionary();
        return [.. samples.Labels.AllRows()
            .Where(row => copies.Find(row).First == row)
            .GroupBy(row => sizes[classes[row]] < MinClassSize ? -1 : classes[row], (_, rows) => rows.OrderBy(sketches.Position).ToArray())
            .Where(rows => rows.Length >= MinClassSize)];
    }

    /// <summary>From how distances grow between the middle and the last of a sample's neighbours, which copies do not reach.</summary>
    private double Dimension(int[][] pools)
    {
        var stride = (samples.Count / 500) + 1;
        var estimates = new List<double>();
        foreach (var pool in pools)
        {
            for (var position = 0; position < pool.Length; position += stride)
            {
                var distances = Nearest(pool, position).Distances;
                var middle = distances.Length / 2;
                var estimate = Math.Log(distances.Length / (middle + 1.0)) / Math.Log(distances[^1] / distances[middle]);
                estimates.Add(double.IsFinite(estimate) ? estimate : 0);
            }
        }

        return estimates.Order().ElementAtOrDefault(estimates.Count / 2);
    }

    private (int[] Rows, float[] Distances) Nearest(int[] pool, int position)
    {
        var width = Math.Min(pool.Length, Math.Max(Neighbours + 1, Math.Min(MaxDistances / samples.Count, 512)));
        var first = Math.Clamp(position - (width / 2), 0, pool.Length - width);
        int[] rows = [.. pool.AsSpan(first..position), .. pool.AsSpan((position + 1)..(first + width))];
        var distances = Array.ConvertAll(rows, other => sketches.Distance(pool[position], other));
        Array.Sort(distances, rows);
        var kept = Math.Min(Neighbours, rows.Length);
        return (rows[..kept], distances[..kept]);
    }

    /// <summary>Over all values, since samples may agree in the few that a sketch holds. Gain does not count.</summary>
    private double WholeDistance(int one, int other) => samples.Shape.Kind is DataKind.Matrices or DataKind.Signals
        ? Math.Sqrt(Math.Max(0, 1 - TensorPrimitives.CosineSimilarity(samples[one], samples[other])))
        : TensorPrimitives.Distance(samples[one], samples[other]);
}
