using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Splits;

/// <summary>scikit-learn's k-fold splitters, fold for fold. A null seed means no shuffling.</summary>
public static class KFolds
{
    /// <summary><c>KFold</c>: consecutive blocks, the first ones a row longer.</summary>
    public static IReadOnlyList<Fold> Plain(int count, int folds, uint? seed = null)
    {
        Require(count, "samples", folds);
        var order = seed is { } given ? new RandomState(given).Permutation(count) : [.. Enumerable.Range(0, count)];
        var assigned = new int[count];
        for (int fold = 0, start = 0; fold < folds; fold++)
        {
            var length = (count / folds) + (fold < count % folds ? 1 : 0);
            foreach (var row in order.AsSpan(start, length))
            {
                assigned[row] = fold;
            }

            start += length;
        }

        return FromAssignment(assigned, folds);
    }

    /// <summary><c>StratifiedKFold</c>: every class is dealt over the folds, in order of first appearance.</summary>
    public static IReadOnlyList<Fold> Stratified(IReadOnlyList<int> labels, int folds, uint? seed = null)
    {
        Require(labels.Count, "samples", folds);
        var random = seed is { } given ? new RandomState(given) : null;
        var assigned = new int[labels.Count];
        var dealt = 0;
        foreach (var members in Enumerable.Range(0, labels.Count).GroupBy(row => labels[row]))
        {
            var places = members.Select(_ => dealt++ % folds).ToArray();
            Array.Sort(places);
            random?.Shuffle<int>(places);
            foreach (var (index, row) in members.Index())
            {
                assigned[row] = places[index];
            }
        }

        return FromAssignment(assigned, folds);
    }

    /// <summary><c>GroupKFold</c>: whole groups, largest first, each to the fold that is lightest so far.</summary>
    public static IReadOnlyList<Fold> Grouped(IReadOnlyList<string> groups, int folds)
    {
        var sizes = groups.CountBy(group => group).ToDictionary();
        Require(sizes.Count, "groups", folds);
        var weights = new int[folds];
        var foldOf = new Dictionary<string, int>();
        foreach (var group in LabelText.Sorted(sizes.Keys).OrderBy(group => sizes[group]).Reverse())
        {
            var lightest = Array.IndexOf(weights, weights.Min());
            weights[lightest] += sizes[group];
            foldOf[group] = lightest;
        }

        return FromAssignment([.. groups.Select(group => foldOf[group])], folds);
    }

    internal static void Require(int count, string what, int folds)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(folds, 2);
        if (count < folds)
        {
            throw new InputException($"{folds} folds need at least {folds} {what}, and there are {count}. Use fewer folds.");
        }
    }

    internal static Fold[] FromAssignment(int[] assigned, int folds)
    {
        var result = new Fold[folds];
        for (var fold = 0; fold < folds; fold++)
        {
            var test = new int[assigned.AsSpan().Count(fold)];
            var train = new int[assigned.Length - test.Length];
            for (int row = 0, tested = 0; row < assigned.Length; row++)
            {
                if (assigned[row] == fold)
                {
                    test[tested++] = row;
                }
                else
                {
                    train[row - tested] = row;
                }
            }

            result[fold] = new Fold(train, [], test) { Name = LabelText.Of(fold) };
        }

        return result;
    }
}
