using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;

namespace SpdBench.Datasets.Leaks;

/// <summary>One way in which test data reach training.</summary>
/// <param name="Samples">How many test samples it flatters.</param>
/// <param name="Cause">What is wrong, as a sentence without its end.</param>
/// <param name="Cure">A sentence on how to mend it.</param>
internal sealed record Leak(string Code, int Samples, string Cause, string Cure)
{
    /// <summary>False for a doubt that no protocol removes.</summary>
    public bool IsAvoidable => Code.StartsWith("leak", StringComparison.Ordinal);
}

/// <summary>Holds folds against what is known of a data set's samples. Validation samples count as training samples.</summary>
internal sealed class LeakFinder(SampleLabels labels, RelatedSamples related, IReadOnlyList<LabelledGroups> groupings)
{
    /// <summary>The edges of contiguous blocks always have a neighbour on the other side.</summary>
    private const double MinShareOfNeighbours = 0.25;

    private readonly Lazy<int[][]> _series = new(() => AlikeNeighbours.Series(labels));

    /// <summary>Whether no folds at all could leak.</summary>
    public bool IsClean => related is { Copies: [], Stretches: [], AlikeReach: 0 } && groupings.Count == 0;

    public List<Leak> In(IReadOnlyList<Fold> folds)
    {
        if (IsClean)
        {
            return [];
        }

        var tested = folds.SelectMany(fold => fold.Test).Distinct().Count();
        string Some(int count) => $"{count:N0} of the {tested:N0} test samples";
        var leaks = new List<Leak?> { Copies(folds, Some), Overlaps(folds, Some), Neighbours(folds, Some, tested) };

        // A subject's one label is also that of each of their sessions and recordings, so only the coarsest is named.
        leaks.Add(groupings.Select(groups => SplitGroups(groups, folds, Some)).FirstOrDefault(leak => leak is not null));
        return [.. leaks.OfType<Leak>()];
    }

    private Leak? Copies(IReadOnlyList<Fold> folds, Func<int, string> some)
    {
        var count = related.Copies.Length == 0
            ? 0
            : Flattered(folds, seen => related.Copies.Where(set => set.Any(row => seen[row])).SelectMany(set => set));
        return count == 0 ? null : new(
            "leak_duplicates",
            count,
            $"{some(count)} {(count == 1 ? "has" : "have")} a duplicate or near copy in the training set",
            "Remove the copies, or add 'keep_together: true' to the protocol.");
    }

    private Leak? Overlaps(IReadOnlyList<Fold> folds, Func<int, string> some)
    {
        var most = 0L;
        IEnumerable<int> Overlapping(Stretch stretch, bool[] seen, bool[] tested)
        {
            long[] seenStarts = [.. stretch.Starts.Where((_, index) => seen[stretch.Rows[index]]).Distinct()];
            foreach (var (row, start) in stretch.Rows.Zip(stretch.Starts).Where(epoch => tested[epoch.First]))
            {
                // An epoch with the very same start is a copy, and counted as one.
                var found = Array.BinarySearch(seenStarts, start);
                var before = found < 0 ? ~found - 1 : found - 1;
                var after = found < 0 ? ~found : found + 1;
                var nearest = Math.Min(
                    before >= 0 ? start - seenStarts[before] : long.MaxValue,
                    after < seenStarts.Length ? seenStarts[after] - start : long.MaxValue);
                if (nearest < related.EpochLength)
                {
                    most = Math.Max(most, related.EpochLength - nearest);
                    yield return row;
                }
            }
        }

        var count = related.Stretches.Length == 0
            ? 0
            : Flattered(folds, (seen, tested) => related.Stretches.SelectMany(stretch => Overlapping(stretch, seen, tested)));
        return count == 0 ? null : new(
            "leak_overlap",
            count,
            $"{some(count)} overlap a training epoch in time, sharing up to {100.0 * most / related.EpochLength:0}% of their time samples",
            "Use the protocol time_kfold, or folds by subject or recording.");
    }

    private Leak? Neighbours(IReadOnlyList<Fold> folds, Func<int, string> some, int tested)
    {
        IEnumerable<int> BesideSeen(bool[] seen) => _series.Value.SelectMany(rows => rows.Where((row, place) =>
            (place > 0 && IsSeenNear(row, rows[place - 1], seen))
                || (place + 1 < rows.Length && IsSeenNear(row, rows[place + 1], seen))));
        bool IsSeenNear(int row, int other, bool[] seen) => seen[other] && Math.Abs(other - row) <= related.AlikeReach;

        var count = related.AlikeReach == 0 ? 0 : Flattered(folds, BesideSeen);
        return count < MinShareOfNeighbours * tested ? null : new(
            "leak_neighbours",
            count,
            $"consecutive samples are much more alike than others, as covariances of overlapping windows are, and {some(count)} stand next to a training sample",
            "Use the protocol time_kfold; or name the subjects, and split by them.");
    }

    private Leak? SplitGroups(LabelledGroups groups, IReadOnlyList<Fold> folds, Func<int, string> some)
    {
        var count = Flattered(folds, seen =>
        {
            var seenGroups = labels.AllRows().Where(row => seen[row]).Select(row => groups.Numbers[row]).ToHashSet();
            return labels.AllRows()
                .Where(row => groups.HasOneLabel[groups.Numbers[row]] && seenGroups.Contains(groups.Numbers[row]));
        });
        if (count == 0)
        {
            return null;
        }

        var word = groups.By.Word();
        var cause = $"{some(count)} come from a {word} that has one label throughout, or nearly, and is also in the training set, so recognising the {word} gives the label";
        return groups.IsUnavoidable
            ? new(
                "confound_recording",
                count,
                cause,
                "No split avoids this while a class has a single recording; record each class more than once.")
            : new(
                $"leak_{word}",
                count,
                cause,
                $"Use the protocol stratified_group_kfold or leave_one_out, by subject{(groups.By == Grouping.Subject ? "" : $" or {word}")}.");
    }

    private int Flattered(
        IReadOnlyList<Fold> folds, Func<bool[], IEnumerable<int>> relatedTo) => Flattered(folds, (seen, _) => relatedTo(seen));

    /// <summary>Counts the samples that some fold tests on although it has seen a relative.</summary>
    /// <param name="relatedTo">From which rows are seen and which are tested, gives the rows related to a seen one.</param>
    private int Flattered(IReadOnlyList<Fold> folds, Func<bool[], bool[], IEnumerable<int>> relatedTo)
    {
        var flattered = new HashSet<int>();
        foreach (var fold in folds)
        {
            var seen = Marks([.. fold.Train, .. fold.Validation]);
            var tested = Marks(fold.Test);
            flattered.UnionWith(relatedTo(seen, tested).Where(row => tested[row]));
        }

        return flattered.Count;
    }

    private bool[] Marks(int[] rows)
    {
        var marks = new bool[labels.Count];
        Array.ForEach(rows, row => marks[row] = true);
        return marks;
    }
}
