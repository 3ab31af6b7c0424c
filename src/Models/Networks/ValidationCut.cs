using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Tuning;

namespace SpdBench.Models.Networks;

/// <summary>
/// Cuts a validation set from a training set, so that training keeps every class and validation has more than one.
/// </summary>
internal static class ValidationCut
{
    private const int Parts = 5;

    /// <summary>Its test rows validate.</summary>
    /// <exception cref="InputException">The samples cannot be cut so.</exception>
    public static Fold Of(SampleLabels labels, TuneGroups by, Action<string> warn)
    {
        if (GroupsOf(labels, by) is not { } groups)
        {
            return BySamples(labels);
        }

        int[][] rows = [.. labels.AllRows().GroupBy(row => groups[row], (_, members) => members.ToArray())];
        for (var parts = Math.Min(Parts, rows.Length); parts >= 2; parts--)
        {
            if (StratifiedGroups.Split(labels, rows, parts, seed: null).LastOrDefault(fold => IsSound(fold, labels)) is { } cut)
            {
                if (cut.Test.Length > 0.35 * labels.Count)
                {
                    warn($"network validates on {(double)cut.Test.Length / labels.Count * 100:0}% of its training set, to keep groups whole. "
                        + "With validation_groups: none it is a fifth.");
                }

                return cut;
            }
        }

        const string Cause = "no whole groups can validate and leave every class to train on";
        if (by != TuneGroups.Auto)
        {
            throw new InputException($"network.best_by needs a validation set, and {Cause}. Use validation_groups: none.");
        }

        warn($"network validates on samples of its training subjects, since {Cause}. It may choose too late an epoch.");
        return BySamples(labels);
    }

    /// <summary>A fifth of each session, or else of each subject. Its test rows validate.</summary>
    public static Fold InEachDomain(SampleLabels labels) =>
        BySamples(labels, DomainIndex.Rows(labels, DomainIndex.Finest(labels)));

    /// <summary>Each sample's group; null if samples are cut one by one.</summary>
    public static string[]? GroupsOf(SampleLabels labels, TuneGroups by)
    {
        try
        {
            return InnerFolds.GroupsOf(labels, by);
        }
        catch (InputException error)
        {
            var name = by.ToString().ToLowerInvariant();
            throw new InputException(
                $"network.validation_groups is {name}, but the training samples come from fewer than two {name}s. "
                + "Name them in the data set, or use validation_groups: none.",
                inner: error);
        }
    }

    private static bool IsSound(Fold fold, SampleLabels labels)
    {
        int Classes(IEnumerable<int> rows) => rows.DistinctBy(row => labels.Labels![row]).Count();
        return fold is { Train.Length: > 0, Test.Length: > 0 }
            && (labels.Labels is null || (Classes(fold.Train) == Classes(labels.AllRows()) && Classes(fold.Test) > 1));
    }

    /// <summary>
    /// The last fifth of each class; or every fifth sample by target, so that both sides span the targets' range.
    /// </summary>
    /// <param name="parts">The rows that are each cut in this way; all as one unless given.</param>
    private static Fold BySamples(SampleLabels labels, int[][]? parts = null)
    {
        static IEnumerable<int> LastFifth(List<int> rows) =>
            rows.TakeLast(Math.Min(rows.Count - 1, Math.Max(1, rows.Count / Parts)));
        IEnumerable<int> Validating(int[] part) => labels.Labels is { } classes
            ? part.GroupBy(row => classes[row]).SelectMany(rows => LastFifth([.. rows]))
            : part.OrderBy(row => labels.Targets![row]).Where((_, rank) => rank % Parts == Parts / 2);
        int[] validation = [.. (parts ?? [[.. labels.AllRows()]]).SelectMany(Validating).Order()];
        var cut = new Fold([.. labels.AllRows().Except(validation)], [], validation);
        return IsSound(cut, labels) ? cut : throw new InputException(
            "network.best_by needs a validation set, and this training set is too small to give one. Leave best_by out.");
    }
}
