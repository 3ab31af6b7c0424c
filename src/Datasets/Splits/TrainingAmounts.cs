using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Splits;

/// <summary>
/// Applies <c>train_size</c> and <c>calibration</c> to one seed's folds. For one seed, a smaller amount is part of a
/// larger one.
/// </summary>
internal sealed class TrainingAmounts(Protocol protocol, SampleLabels labels, uint seed)
{
    /// <summary>Keeps these draws apart from those that make the folds.</summary>
    private const uint Stream = 0x7F4A7C15;

    private readonly Lazy<int[]> _ranks = new(() => new RandomState(seed ^ Stream).Permutation(labels.Count));
    private readonly Lazy<int[]> _domains = new(() => labels.Nested(protocol.By ?? Grouping.Subject));

    public Fold Apply(Fold fold)
    {
        if (protocol.TrainSize.Count > 1 || protocol.Calibration.Count > 1)
        {
            throw new InputException(
                "a list under 'calibration' or 'train_size' makes a curve, and so works only in a sweep.");
        }

        var reduced = protocol.TrainSize is [var size] ? Reduce(fold, size) : fold;
        return protocol.Calibration is [var trials] ? Calibrate(reduced, trials, protocol.Reserve ?? trials) : reduced;
    }

    private static string Where(Fold fold) => fold.Name is null ? "the split" : $"fold '{fold.Name}'";

    /// <summary>
    /// Keeps a random part of the training set, with the classes in their proportions and none missing.
    /// </summary>
    private Fold Reduce(Fold fold, double size)
    {
        var count = size <= 1 ? (int)Math.Round(size * fold.Train.Length) : (int)size;
        var classes = fold.Train.GroupBy(row => labels.Labels?[row]).ToList();
        var fewest = Math.Max(classes.Count, 2);
        if (count < fewest || count > fold.Train.Length)
        {
            var need = count < fewest ? $"It needs at least {fewest}" : "Ask for fewer, or for a fraction";
            throw new InputException(
                $"a train_size of {size} is {count:N0} of the {fold.Train.Length:N0} training samples of "
                + $"{Where(fold)}. {need}.");
        }

        // Each class's samples are spread evenly from 0 to 1, its first at 0, so that every beginning of the list is
        // stratified.
        var turns = classes.SelectMany(members =>
        {
            int[] shuffled = [.. members.OrderBy(row => _ranks.Value[row])];
            return shuffled.Select((row, place) => (Row: row, Turn: place == 0 ? 0 : (place + 0.5) / shuffled.Length));
        });
        var kept = turns.OrderBy(each => (each.Turn, _ranks.Value[each.Row]))
            .Take(count)
            .Select(each => each.Row)
            .ToHashSet();
        return fold with { Train = Array.FindAll(fold.Train, kept.Contains) };
    }

    /// <summary>
    /// Of each class of each tested group, trains on the first trials, and tests on those after the reserve.
    /// </summary>
    private Fold Calibrate(Fold fold, int trials, int reserve)
    {
        var calibration = new List<int>();
        var reserved = new HashSet<int>();
        foreach (var group in fold.Test.GroupBy(row => _domains.Value[row]))
        {
            var byClass = group.OrderBy(row => protocol.Shuffle == true ? _ranks.Value[row] : row)
                .ToLookup(row => labels.Labels?[row] ?? 0);
            foreach (var label in Enumerable.Range(0, Math.Max(labels.Classes.Count, 1)))
            {
                RequireEnough(fold, label, byClass[label].Count(), reserve);
                calibration.AddRange(byClass[label].Take(trials));
                reserved.UnionWith(byClass[label].Take(reserve));
            }
        }

        return fold with
        {
            Train = [.. fold.Train, .. calibration.Order()],
            Test = Array.FindAll(fold.Test, row => !reserved.Contains(row)),
        };
    }

    private void RequireEnough(Fold fold, int label, int count, int reserve)
    {
        if (reserve > 0 && count <= reserve)
        {
            var ofClass = labels.Labels is null ? "" : $" of class '{labels.Classes[label]}'";
            var cure = count > 1 ? $"Ask for at most {count - 1}, or leave" : "Leave";
            throw new InputException(
                $"{reserve} calibration trials{ofClass} would leave none to test on: "
                + $"the {protocol.By?.Word()} tested in {Where(fold)} has {count}. "
                + $"{cure} out that {protocol.By?.Word()}.");
        }
    }
}
