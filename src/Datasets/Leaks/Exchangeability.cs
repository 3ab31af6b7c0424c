using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Leaks;

/// <summary>Finds which labels of a data set could be exchanged if they had nothing to do with the samples.</summary>
internal static class Exchangeability
{
    /// <param name="groupings">The groupings whose groups have one label each.</param>
    /// <exception cref="InputException">There are none.</exception>
    public static LabelShuffle Of(
        SampleLabels labels, RelatedSamples related, IReadOnlyList<LabelledGroups> groupings, Protocol protocol)
    {
        var levels = Enum.GetValues<Grouping>().Where(by => labels.ColumnOrNull(by) is not null).ToList();
        var finestVaried = levels.FindLastIndex(by => VaryWithin(labels, by));

        // A recording counts only if it is a real one, and not a file that sorts ready-made epochs by class.
        var finer = levels.Skip(finestVaried + 1)
            .Where(by => by != Grouping.Recording || groupings.Any(groups => groups.By == by))
            .Where(by => labels.Nested(by).Distinct().Count() < labels.Count);
        var whole = finer.Cast<Grouping?>().FirstOrDefault();
        var stretches = whole is null && related.Gap() > 0;
        if (stretches && labels.Targets is not null)
        {
            throw new InputException(
                "a permutation test needs samples whose targets can be exchanged, "
                + "and consecutive samples here overlap or resemble one another. Leave 'permutations' out.");
        }

        var shuffle = new LabelShuffle
        {
            Within = finestVaried < 0 ? null : levels[finestVaried],
            Whole = whole,
            Stretches = stretches,
            TimeOrder = stretches ? related.TimeOrder(labels.Count) : null,
            Copies = related.Copies.Length > 0 ? related.Copies : null,
        };
        return shuffle.CanChange(labels, protocol)
            ? shuffle
            : throw new InputException(
                $"shuffling the labels {shuffle.Describe()} changes none. Leave 'permutations' out.");
    }

    /// <summary>Whether most samples are in a group that has more than one label.</summary>
    private static bool VaryWithin(SampleLabels labels, Grouping by)
    {
        var groups = labels.Nested(by);
        var varied = labels.AllRows()
            .GroupBy(row => groups[row], labels.TruthAt)
            .Where(truths => truths.Distinct().Skip(1).Any());
        return 2 * varied.Sum(truths => truths.Count()) > labels.Count;
    }
}
