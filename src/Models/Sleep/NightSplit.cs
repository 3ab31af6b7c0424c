using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Models.Sleep;

/// <summary>Keeps nights whole: a window and a night's reference both need all of its epochs, in order.</summary>
internal static class NightSplit
{
    // The paper validates on 10 of the 60 recordings that it does not test on.
    private const int ValidateOnOneIn = 6;

    /// <summary>Sets aside a sixth of the subjects, or of the nights if there is one subject. Null if there is one night.</summary>
    public static (SampleSet Train, SampleSet? Validation) HoldOut(SampleSet samples, RandomState random)
    {
        var groups = samples.Labels.Subjects is { } subjects && subjects.Distinct().Skip(1).Any() ? subjects : NightSet.Names(samples.Labels);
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
            throw new InputException(
                $"the night '{night}' is split between training and testing or validation, and spdtransnet needs each night whole. Use a protocol of kind group_kfold, leave_one_out or folds, and give 'groups' to tune.");
        }
    }
}
