using SpdBench.Datasets.Loading;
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

    public static ChannelChoice Of(Recording recording, DataFileContext file)
    {
        var spec = file.Spec;
        if (recording.Names.Count == 0)
        {
            throw new InputException(
                "it holds annotations and no signals, as a hypnogram does. Narrow 'files' to the recordings.");
        }

        var signals = Enumerable.Range(0, recording.Names.Count)
            .Where(index => recording.Channels[index].Role == ChannelRole.Signal)
            .Except(spec.EventChannel is { } events ? [recording.IndexOf(events)] : []);
        var kept = Keep(recording.Names, signals, spec);
        int[] reference = spec.Reference switch
        {
            null => [],
            [var word] when word.Equals("average", StringComparison.OrdinalIgnoreCase) =>
                Array.FindAll(kept, index => recording.Channels[index].Sensor == Sensor.Electrode),
            var names => [.. names.Select(recording.IndexOf).Distinct()],
        };

        if (spec.Reference is not null && !kept.Any(index => recording.Channels[index].Sensor == Sensor.Electrode))
        {
            throw new InputException("'reference' applies to electrodes, and only MEG channels are kept. Remove it.");
        }

        // A lone reference channel becomes all zeros.
        kept = reference is [var lone] && kept.Length > 1 ? [.. kept.Where(index => index != lone)] : kept;
        int[] triggers = spec.EventChannel is null ? [] : [recording.IndexOf(spec.EventChannel)];
        string? Reason(int index) =>
            recording.Channels[index].Role == ChannelRole.Stimulus || triggers.Contains(index) ? "events"
            : recording.Channels[index].Reason ?? (reference.Contains(index) ? "the reference" : null);
        Report(recording.Names, kept, Reason, file);
        WarnOfBodySignals(recording, kept, file);
        WarnOfMotion(recording, kept, file);
        return new(kept, reference, [.. (spec.Ica?.Eog ?? []).Select(recording.IndexOf)]);
    }

    /// <summary>Notes a file's channels, and why some are left out.</summary>
    /// <param name="reason">Null where only the sweep's keys speak against a channel.</param>
    public static void Report(IReadOnlyList<string> names, int[] kept, Func<int, string?> reason, DataFileContext file)
    {
        file.Findings.Channels = names;
        var bads = (file.Spec.Bads ?? []).Select(ChannelNames.Finder(names)).ToHashSet();
        file.Findings.LeftOut.AddRange(Enumerable.Range(0, names.Count).Except(kept)
            .Select(index => (names[index], bads.Contains(index) ? "under 'bads'" : reason(index) ?? "not under 'channels'")));
    }

    /// <summary>
    /// Those under <c>channels</c>, or else the usual ones, less <c>bads</c>. A bad channel need not be in every file.
    /// </summary>
    public static int[] Keep(IReadOnlyList<string> names, IEnumerable<int> usual, DatasetSpec spec)
    {
        int[] chosen = [.. spec.Channels?.Select(name => ChannelNames.IndexOf(names, name)) ?? usual];
        if (chosen.CountBy(index => index).FirstOrDefault(entry => entry.Value > 1) is { Value: > 1 } twice)
        {
            throw new InputException($"'channels' names '{names[twice.Key]}' twice, which would make every covariance singular.");
        }

        int[] kept = [.. chosen.Except((spec.Bads ?? []).Select(name => ChannelNames.Find(names, name)).OfType<int>())];
        return kept.Length > 0 ? kept : throw new InputException(
            $"no signal channel is left; its channels are: {LabelText.List(names)}. Choose some under 'channels'.");
    }

    /// <summary>Beside channels that are only numbered, motion may be housekeeping or a part of the signal.</summary>
    private static void WarnOfMotion(Recording recording, int[] kept, DataFileContext file)
    {
        string[] names = [.. kept.Select(index => recording.Names[index])];
        if (file.Spec.Channels is not null || !names.Any(ChannelKinds.IsNumbered) || names.Any(ChannelKinds.IsSurelyEeg))
        {
            return;
        }

        string[] used = [.. names.Where(name => ChannelKinds.WhyNotSignal(name) == ChannelKinds.Headset)];
        string[] left = [.. recording.Names.Where((_, index) => recording.Channels[index].Reason == ChannelKinds.Headset)];
        if (used.Length + left.Length > 0)
        {
            file.Warnings.Add(
                $"{LabelText.List([.. used, .. left])} were {(used.Length > 0 ? "kept" : "left out")}, "
                + "but nothing says whether the numbered channels are EEG. List the wanted ones under 'channels'.");
        }
    }

    /// <summary>Where there is no EEG, the muscles or the heart may be what the study is about.</summary>
    private static void WarnOfBodySignals(Recording recording, int[] kept, DataFileContext file)
    {
        string[] body = [.. recording.Channels.Where(channel => channel.Reason == ChannelKinds.Body)
            .Select(channel => channel.Name)];
        if (file.Spec.Channels is null && body.Length > 0 && !kept.Any(index => ChannelKinds.IsEeg(recording.Names[index]))
            && 2 * body.Length >= kept.Length)
        {
            file.Warnings.Add(
                $"{LabelText.List(body)} were left out for their names alone. To use them, "
                + "list all the wanted ones under 'channels'.");
        }
    }
}
