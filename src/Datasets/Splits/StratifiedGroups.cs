using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Splits;

/// <summary>
/// scikit-learn's <c>StratifiedGroupKFold</c>: whole groups, the most lopsided first, each to the fold where it leaves
/// the classes most evenly spread. For regression all samples count as one class.
/// </summary>
internal sealed class StratifiedGroups
{
    private readonly int[] _classSizes;
    private readonly int[] _foldSizes;

    /// <summary>[class][fold]: the samples placed so far.</summary>
    private readonly int[][] _placed;

    /// <summary>For each class, the sum of <see cref="_placed"/> over the folds, and of its squares.</summary>
    private readonly (double Sum, double Squares)[] _moments;

    private StratifiedGroups(int[] classes, int folds)
    {
        _classSizes = [.. classes.CountBy(label => label).Select(count => count.Value)];
        _foldSizes = new int[folds];
        _placed = Array.ConvertAll(_classSizes, _ => new int[folds]);
        _moments = new (double, double)[_classSizes.Length];
    }

    /// <param name="groups">Each group's rows.</param>
    /// <param name="seed">Orders the groups that are equally lopsided; null keeps them as given.</param>
    public static IReadOnlyList<Fold> Split(SampleLabels labels, int[][] groups, int folds, uint? seed)
    {
        KFolds.Require(groups.Length, "groups", folds);
        var classes = Groups.Numbered(labels.Labels ?? new int[labels.Count]);
        var state = new StratifiedGroups(classes, folds);
        var order = seed is { } given
            ? new RandomState(given).Permutation(groups.Length)
            : [.. Enumerable.Range(0, groups.Length)];
        var counts = Array.ConvertAll(groups, rows => rows.CountBy(row => classes[row]).ToArray());
        var assigned = new int[labels.Count];
        foreach (var group in order.OrderByDescending(group => state.Lopsidedness(counts[group])))
        {
            var fold = state.Place(counts[group]);
            Array.ForEach(groups[group], row => assigned[row] = fold);
        }

        return KFolds.FromAssignment(assigned, folds);
    }

    /// <summary>The variance of a group's class counts, times the square of the number of classes.</summary>
    private double Lopsidedness(KeyValuePair<int, int>[] counts) =>
        (_classSizes.Length * counts.Sum(count => Math.Pow(count.Value, 2))) - Math.Pow(counts.Sum(count => count.Value), 2);

    private int Place(KeyValuePair<int, int>[] counts)
    {
        var others = Enumerable.Range(0, _classSizes.Length).Sum(label => Spread(label, 0, 0)) - counts.Sum(count => Spread(count.Key, 0, 0));
        var best = 0;
        var least = double.PositiveInfinity;
        for (var fold = 0; fold < _foldSizes.Length; fold++)
        {
            var spread = (others + counts.Sum(count => Spread(count.Key, fold, count.Value))) / _classSizes.Length;

            // NumPy's isclose decides a tie, which goes to the smaller fold.
            var tied = Math.Abs(spread - least) <= 1e-8 + (1e-5 * least);
            if (spread < least - 1e-14 || (tied && _foldSizes[fold] < _foldSizes[best]))
            {
                best = fold;
                least = spread;
            }
        }

        foreach (var (label, count) in counts)
        {
            _moments[label] = MomentsWith(label, best, count);
            _placed[label][best] += count;
            _foldSizes[best] += count;
        }

        return best;
    }

    /// <summary>The standard deviation over the folds of their shares of a class, if one fold got so many more.</summary>
    private double Spread(int label, int fold, int added)
    {
        var (sum, squares) = MomentsWith(label, fold, added);
        return Math.Sqrt((_foldSizes.Length * squares) - (sum * sum)) / _foldSizes.Length / _classSizes[label];
    }

    private (double Sum, double Squares) MomentsWith(int label, int fold, int added) =>
        (_moments[label].Sum + added, _moments[label].Squares + (added * ((2.0 * _placed[label][fold]) + added)));
}
