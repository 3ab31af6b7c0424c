using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs;

namespace SpdBench.Models.Sleep;

/// <summary>Keeps nights whole: a window and a night's reference both need all of its epochs, in order.</summary>
internal static class NightSplit
{
    // The paper validates on 10 of the 60 recordings that it does not test on.
    private const int ValidateOnOneIn = 6;

    /// <summary>The same labels, with each night as a subject unless there are several subjects.</summary>
    public static SampleLabels Grouped(SampleLabels labels) =>
        labels.Subjects?.Distinct().Skip(1).Any() == true ? labels : labels with { Subjects = NightSet.Names(labels) };

    /// <summary>The folds, unless they have a fault that would otherwise show only after the training.</summary>
    /// <exception cref="InputException">A fold splits a night, or has no test night long enough to be scored.</exception>
    public static IReadOnlyList<Fold> Checked(SpdTransNet step, SampleLabels labels, IReadOnlyList<Fold> folds)
    {
        var names = NightSet.Names(labels);
        var lengths = names.CountBy(name => name).ToDictionary();
        foreach (var fold in folds)
        {
            foreach (var night in new[] { fold.Train, fold.Validation, fold.Test }.SelectMany(rows =>
                rows.CountBy(row => names[row])))
            {
                if (night.Value < lengths[night.Key])
                {
                    throw Split(night.Key);
                }
            }

            NightSet.RequireLength(fold.Test.Select(row => lengths[names[row]]), step.ScoredBorder, "test");
        }

        return folds;
    }

    /// <summary>Sets aside a sixth of the groups. Null if there is one night.</summary>
    public static (SampleSet Train, SampleSet? Validation) HoldOut(SampleSet samples, RandomState random)
    {
        var groups = Grouped(samples.Labels).Subjects!;
        var names = groups.Distinct().ToArray();
        if (names.Length < 2)
        {
            return (samples, null);
        }

        random.Shuffle<string>(names);
        var held = names.Take(Math.Max(1, names.Length / ValidateOnOneIn)).ToHashSet();
        var rows = Enumerable.Range(0, samples.Count).ToLookup(row => held.Contains(groups[row]));
        return (samples.Select([.. rows[false]]), samples.Select([.. rows[true]]));
    }

    /// <exception cref="InputException">One of <paramref name="seen"/> has epochs in <paramref name="labels"/> too.</exception>
    public static void RequireApart(IReadOnlySet<string> seen, SampleLabels labels)
    {
        if (NightSet.Names(labels).FirstOrDefault(seen.Contains) is { } night)
        {
            throw Split(night);
        }
    }

    private static InputException Split(string night) => new(
        $"the night '{night}' is split between training and testing or validation, and spdtransnet needs each night whole. "
        + "Use a protocol of kind group_kfold, leave_one_out or folds, by subject or recording.");
}
