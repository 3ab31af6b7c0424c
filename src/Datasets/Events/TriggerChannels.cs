using System.Text.RegularExpressions;
using SpdBench.Datasets.Recordings;
using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Events;

/// <summary>The channels of a recording that hold event codes.</summary>
internal static partial class TriggerChannels
{
    private static readonly string[] NeuromagSums = ["STI101", "STI014"];

    public static IEnumerable<EventSource> Of(Recording recording, DatasetSpec spec, bool zeroIsState)
    {
        int[] channels = spec.EventChannel is { } named
            ? [recording.IndexOf(named)]
            : [.. Enumerable.Range(0, recording.Channels.Count)
                .Where(index => recording.Channels[index].Role == ChannelRole.Stimulus)];
        if (recording.ReadMarkers is { } markers)
        {
            EventSource OfColumn(int column) =>
                new(EventOrigin.Channel, $"the column '{recording.Names[column]}'", markers(column, zeroIsState));
            return channels.Select(OfColumn);
        }

        // Neuromag has a channel of 0 or 5 V for each trigger line, and one that adds them up as bits.
        string KeyOf(int channel) => LabelText.Key(recording.Names[channel]);
        int[] sums = [.. NeuromagSums.SelectMany(name => channels.Where(channel => KeyOf(channel) == name))];
        int[] lines = [.. channels.Except(sums).Where(channel => NeuromagLine().IsMatch(KeyOf(channel)))];
        channels = sums.Length > 0 ? [.. sums, .. channels.Where(channel => !NeuromagOwn().IsMatch(KeyOf(channel)))] : channels;
        if (channels.Length == 0)
        {
            return [];
        }

        var codes = channels.Zip(recording.Read(channels)).ToDictionary();
        EventSource Steps(string name, int channel, double[] values) =>
            TriggerSteps.Of(name, values, recording.Channels[channel].SamplingRate, spec, zeroIsState);
        EventSource Alone(int channel) => Steps($"the channel '{recording.Names[channel]}'", channel, codes[channel]);
        if (sums.Length > 0 || lines.Length < 2
            || !lines.All(line => IsOnOrOff(codes[line]) && codes[line].Length == codes[lines[0]].Length))
        {
            return channels.Select(Alone);
        }

        var sum = Sum(
            lines.Select(line => (codes[line], Bit: (int)LabelText.Number(KeyOf(line)[3..])!.Value - 1)), codes[lines[0]].Length);
        var added = Steps(
            $"the trigger lines {LabelText.List(lines.Select(line => recording.Names[line]))}, added up as bits", lines[0], sum);
        return channels.Except(lines).Select(Alone).Prepend(added);
    }

    private static bool IsOnOrOff(double[] line) =>
        line.Select(value => Math.Round(value)).Where(value => value != 0).Distinct().Count() <= 1;

    private static double[] Sum(IEnumerable<(double[] Values, int Bit)> lines, int length)
    {
        var sum = new double[length];
        foreach (var (values, bit) in lines)
        {
            for (var time = 0; time < length; time++)
            {
                sum[time] += Math.Round(values[time]) == 0 ? 0 : 1 << bit;
            }
        }

        return sum;
    }

    [GeneratedRegex("^STI0(0[1-9]|1[0-6])$")]
    private static partial Regex NeuromagLine();

    /// <summary>The lines, their sums, and the system's own states.</summary>
    [GeneratedRegex("^STI[0-9]{3}$")]
    private static partial Regex NeuromagOwn();
}
