using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;

namespace SpdBench.Datasets.Stored;

/// <summary>Everything in a stored data set but its values.</summary>
/// <param name="Copies">Each row whose values repeat an earlier row's, with the first such row.</param>
public sealed record DatasetInfo(DataShape Shape, SampleLabels Labels, bool Generated, IReadOnlyDictionary<int, int> Copies)
{
    /// <summary>A warning if any of these folds tests on a sample that it also learns from; else null.</summary>
    public string? LeakWarning(IEnumerable<Fold> folds)
    {
        if (Copies.Count == 0)
        {
            return null;
        }

        int Original(int row) => Copies.GetValueOrDefault(row, row);
        var leaked = new HashSet<int>();
        foreach (var fold in folds)
        {
            var seen = fold.Train.Concat(fold.Validation).Select(Original).ToHashSet();
            leaked.UnionWith(fold.Test.Where(row => seen.Contains(Original(row))));
        }

        return leaked.Count == 0 ? null
            : $"{leaked.Count:N0} test sample{(leaked.Count == 1 ? " is" : "s are")} identical to a sample on the training side of the split, which flatters the scores.";
    }
}
