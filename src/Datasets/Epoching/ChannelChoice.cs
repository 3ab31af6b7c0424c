using SpdBench.Datasets.Recordings;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Epoching;

/// <summary>The channels of a recording that a sweep uses, by position.</summary>
/// <param name="Reference">Those whose mean is subtracted.</param>
/// <param name="Eog">Those that ICA compares its components with.</param>
internal sealed record ChannelChoice(int[] Kept, int[] Reference, int[] Eog)
{
    public int[] All { get; } = [.. Kept.Union(Reference).Union(Eog)];

    public static ChannelChoice Of(Recording recording, DatasetSpec spec)
    {
        if (recording.Names.Count == 0)
        {
            throw new InputException("it holds annotations and no signals, as a hypnogram does. Narrow 'files' to the recordings.");
        }

        var signals = Enumerable.Range(0, recording.Names.Count)
            .Where(index => recording.Channels[index].Role == ChannelRole.Signal)
            .Except(spec.EventChannel is { } events ? [recording.IndexOf(events)] : []);
        var kept = Keep(recording.Names, signals, spec);
        int[] reference = spec.Reference switch
        {
            null => [],
            [var word] when word.Equals("average", StringComparison.OrdinalIgnoreCase) => kept,
            var names => [.. names.Select(recording.IndexOf).Distinct()],
        };

        // A lone reference channel becomes all zeros.
        kept = reference is [var lone] && kept.Length > 1 ? [.. kept.Where(index => index != lone)] : kept;
        return new(kept, reference, [.. (spec.Ica?.Eog ?? []).Select(recording.IndexOf)]);
    }

    /// <summary>Those under <c>channels</c>, or else the usual ones, less <c>bads</c>. A bad channel need not be in every file.</summary>
    public static int[] Keep(IReadOnlyList<string> names, IEnumerable<int> usual, DatasetSpec spec)
    {
        int[] chosen = [.. spec.Channels?.Select(name => ChannelNames.IndexOf(names, name)) ?? usual];
        if (chosen.CountBy(index => index).FirstOrDefault(entry => entry.Value > 1) is { Value: > 1 } twice)
        {
            throw new InputException($"'channels' names '{names[twice.Key]}' twice, which would make every covariance singular.");
        }

        int[] kept = [.. chosen.Except((spec.Bads ?? []).Select(name => ChannelNames.Find(names, name)).OfType<int>())];
        return kept.Length > 0 ? kept : throw new InputException($"no signal channel is left; its channels are: {LabelText.List(names)}. Choose some under 'channels'.");
    }
}
