using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Leaks;

/// <summary>Epochs that were cut from one stretch of signal, in order of time.</summary>
/// <param name="Starts">Each epoch's first time sample, counted along the stretch.</param>
internal sealed record Stretch(int[] Rows, long[] Starts);

/// <summary>The samples of a data set that are not independent of one another, as their values show.</summary>
/// <param name="Copies">Sets of rows that are the same or nearly so.</param>
/// <param name="EpochLength">In time samples.</param>
/// <param name="AlikeReach">
/// How many rows apart samples must be before they are no more alike than any others; 0 if neighbours are not.
/// </param>
/// <param name="Marks">See <see cref="SampleMarks"/>.</param>
internal sealed record RelatedSamples(int[][] Copies, Stretch[] Stretches, int EpochLength, int AlikeReach, long[] Marks)
{
    /// <summary>Raise it with any change to what is found, since findings are kept on disk.</summary>
    public const int Version = 1;

    /// <param name="exactCopies">Each row that repeats an earlier one, with that row.</param>
    public static RelatedSamples Find(
        SampleSet samples, IReadOnlyDictionary<int, int> exactCopies, CancellationToken cancellation = default)
    {
        samples = Padding.Cropped(samples);
        if (RepeatByChance(samples))
        {
            return new([], [], 0, 0, []);
        }

        var copies = new LinkedRows(samples.Count);
        foreach (var (row, original) in exactCopies)
        {
            copies.Link(original, row);
        }

        var isSignal = samples.Shape.Kind == DataKind.Signals;
        var stretches = isSignal ? OverlapSearch.Find(samples, cancellation) : [];
        foreach (var stretch in stretches)
        {
            foreach (var index in Enumerable.Range(1, stretch.Rows.Length - 1)
                .Where(index => stretch.Starts[index] == stretch.Starts[index - 1]))
            {
                copies.Link(stretch.Rows[index - 1], stretch.Rows[index]);
            }
        }

        stretches = Array.FindAll(stretches, stretch => stretch.Starts[0] != stretch.Starts[^1]);
        var sketches = Sketches.OfValues(samples, cancellation);
        new NearCopySearch(samples, sketches, copies).Run(cancellation);

        // Overlaps already account for whatever the covariances of such epochs have in common.
        var byCovariances = isSignal && stretches.Length == 0 && samples.Shape.Dims[0] > 1;
        if (byCovariances)
        {
            sketches = Sketches.OfCovariances(samples, cancellation);
            new NearCopySearch(samples, sketches, copies).Run(cancellation);
        }

        var hasNeighbours = isSignal ? byCovariances : samples.Shape.Kind != DataKind.SleepEpochs;
        var reach = hasNeighbours ? AlikeNeighbours.Reach(samples.Labels, sketches, copies) : 0;
        return new(copies.Sets(), stretches, samples.Shape.Dims[^1], reach, SampleMarks.Of(samples));
    }

    /// <summary>
    /// The most rows that lie between a sample and the furthest one that overlaps or resembles it, that one included.
    /// </summary>
    public int Gap()
    {
        var gap = AlikeReach;
        foreach (var (rows, starts) in Stretches)
        {
            for (int first = 0, last = 0; last < rows.Length; last++)
            {
                while (starts[last] - starts[first] >= EpochLength)
                {
                    first++;
                }

                gap = Math.Max(gap, last - first);
            }
        }

        return gap;
    }

    /// <summary>
    /// Each row's place in time, with each stretch's epochs one after another; null if the rows stand so already.
    /// </summary>
    public int[]? TimeOrder(int count)
    {
        var keys = Enumerable.Range(0, count).Select(row => (First: row, Place: 0)).ToArray();
        foreach (var rows in Stretches.Select(stretch => stretch.Rows))
        {
            var first = rows.Min();
            foreach (var (place, row) in rows.Index())
            {
                keys[row] = (first, place);
            }
        }

        var places = new int[count];
        foreach (var (place, row) in Enumerable.Range(0, count).OrderBy(row => keys[row]).Index())
        {
            places[row] = place;
        }

        return places.SequenceEqual(Enumerable.Range(0, count)) ? null : places;
    }

    /// <summary>Sets of rows that are joined by copies, or by overlaps too.</summary>
    public int[][] Sets(int count, bool withOverlaps)
    {
        var linked = new LinkedRows(count);
        foreach (var rows in Copies.Concat(withOverlaps ? Stretches.Select(stretch => stretch.Rows) : []))
        {
            Array.ForEach(rows, row => linked.Link(rows[0], row));
        }

        return linked.Sets();
    }

    /// <summary>Whether the samples are vectors of a few whole numbers, so that independent ones are often the same.</summary>
    private static bool RepeatByChance(SampleSet samples)
    {
        const int MaxFeatures = 64;
        if (samples.Shape.Kind != DataKind.Vectors || samples.Shape.Size > MaxFeatures)
        {
            return false;
        }

        var values = samples.ToArray();
        var width = samples.Shape.Size;
        double Distinct(int feature) =>
            Enumerable.Range(0, samples.Count).DistinctBy(row => values[(row * width) + feature]).Count();
        return Array.TrueForAll(values, double.IsInteger)
            && Enumerable.Range(0, width).Sum(feature => Math.Log(Distinct(feature))) < Math.Log(10.0 * samples.Count * samples.Count);
    }
}
