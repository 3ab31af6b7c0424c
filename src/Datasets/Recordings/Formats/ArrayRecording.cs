using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Recordings.Formats;

/// <summary>Presents the signals of a NumPy or MATLAB file as a recording, so that they are preprocessed as any other.</summary>
internal static class ArrayRecording
{
    public static InputException NoRate =>
        new("the file does not say how fast its signals were sampled. Give 'sampling_rate', in Hz.");

    /// <summary>Whether any key counts in seconds or hertz.</summary>
    public static bool NeedsRate(DatasetSpec spec) =>
        spec is not { Resample: null, Filter: null, Notch: null, Window: null, Baseline: null, Tmin: null };

    /// <summary>The part itself; or one for each signal, if they differ in length.</summary>
    public static IEnumerable<Part> OfEqualLength(Part part)
    {
        var channels = part.Shape.Dims[0];
        return part.Samples.All(signal => signal.Length == part.Shape.Size)
            ? [part]
            : part.Samples.Select(
                (signal, index) => part.Pick([index], part.Shape with { Dims = [channels, signal.Length / channels] }, [signal]));
    }

    public static Recording Of(Part part, DataFileContext file)
    {
        var spec = file.Spec;
        var rate = part.Shape.SamplingRate ?? (NeedsRate(spec) ? throw NoRate : 1);
        var times = part.Shape.Dims[1];
        var epochs = part.Samples.ToArray();
        var labels = part.Tags.GetValueOrDefault(Tag.Label);
        var names = part.Shape.Channels ?? ChannelNames.Numbered(part.Shape.Dims[0]);

        // Whoever saved an array chose its channels, so a name alone drops none.
        bool HoldsCodes(int channel) => ChannelKinds.IsStimulus(names[channel]) && Join(channel).All(double.IsInteger);
        Channel[] channels =
        [
            .. names.Select(
                (name, index) => new Channel(name, rate, HoldsCodes(index) ? ChannelRole.Stimulus : ChannelRole.Signal)),
        ];
        WarnOfNames(channels, file);

        var hasTriggers = spec.HasEvents && labels is null && channels.Any(channel => channel.Role == ChannelRole.Stimulus);
        var continuous = part.Count == 1 && (spec.EventChannel is not null || spec.Every is not null || hasTriggers);
        return new Recording(channels, chosen => Array.ConvertAll(chosen, Join))
        {
            Epochs = continuous
                ? null
                : new(spec.Tmin ?? 0, [.. epochs.Select((_, index) => labels is null ? [] : new[] { labels[index] })]),
        };

        double[] Join(int channel)
        {
            var signal = new double[epochs.Length * times];
            foreach (var (index, epoch) in epochs.Index())
            {
                Array.Copy(epoch, channel * times, signal, index * times, times);
            }

            return signal;
        }
    }

    private static void WarnOfNames(Channel[] channels, DataFileContext file)
    {
        var spec = file.Spec;
        if (spec.Channels is not null || !channels.Any(channel => ChannelKinds.IsEeg(channel.Name)))
        {
            return;
        }

        string[] named = [.. spec.Bads ?? [], spec.EventChannel ?? ""];
        string[] doubtful =
        [
            .. channels.Where(
                channel => channel.Role == ChannelRole.Signal && Channel.Named(channel.Name, 1).Role != ChannelRole.Signal)
                .Select(channel => channel.Name)
                .Where(name => !named.Any(other => ChannelNames.Find([name], other) is not null)),
        ];
        if (doubtful.Length > 0)
        {
            file.Warnings.Add(
                $"an array keeps all its channels, also {LabelText.List(doubtful)}, which are not named as EEG is. "
                + "List them under 'bads' to leave them out.");
        }
    }
}
