using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Tuning;

/// <summary>Cross-validation inside a training set: its folds, and the choice that its scores make.</summary>
internal static class InnerFolds
{
    // Mean scores that differ by less than this share are a tie, broken by order and not by rounding.
    private const double Tie = 1e-12;

    /// <summary>scikit-learn's unshuffled folds: by groups where there are any, else stratified if there are classes.</summary>
    public static IReadOnlyList<Fold> Of(SampleLabels labels, TuneSpec tune)
    {
        if (GroupsOf(labels, tune.Groups) is { } groups)
        {
            return KFolds.Grouped(groups, Math.Min(tune.Folds, groups.Distinct().Count()));
        }

        if (labels.Labels is null)
        {
            return KFolds.Plain(labels.Count, tune.Folds);
        }

        var (label, rows) = labels.ClassRows()
            .Index()
            .Where(members => members.Item.Length > 0)
            .MinBy(members => members.Item.Length);
        return rows.Length > 1
            ? KFolds.Stratified(labels.Labels, Math.Min(tune.Folds, rows.Length))
            : throw new InputException(
                $"class '{labels.Classes[label]}' has one training sample, too few to choose anything by inner "
                + "cross-validation. Give it more samples, or fix the parameters.");
    }

    /// <summary>The index of the highest score, the first on a tie.</summary>
    public static int Best(double[] scores)
    {
        var highest = scores.Max();
        return double.IsNaN(highest)
            ? throw new InputException(
                "the headline metric is undefined on every inner fold, as roc_auc is on one class. "
                + "Use fewer folds, other groups or another metric.")
            : Array.FindIndex(scores, score => score >= highest - (Tie * Math.Abs(highest)));
    }

    /// <summary>Each sample's group, or null if samples are split one by one.</summary>
    public static string[]? GroupsOf(SampleLabels labels, TuneGroups by)
    {
        var groups = by switch
        {
            TuneGroups.Auto or TuneGroups.Subject => labels.Subjects,
            TuneGroups.Session => labels.Sessions,
            TuneGroups.Recording => labels.Recordings,
            _ => null,
        };
        var name = by.ToString().ToLowerInvariant();
        return groups?.Distinct().Skip(1).Any() == true ? groups
            : by is TuneGroups.Auto or TuneGroups.None ? null
            : throw new InputException(
                $"tune has groups: {name}, but the training samples come from fewer than two {name}s. "
                + "Name them in the data set, or use groups: none.");
    }
}
