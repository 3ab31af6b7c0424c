using SpdBench.Datasets.Epoching;
using SpdBench.Datasets.Files;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Recordings;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Signals;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Sleep;

/// <summary>Reads the recordings of a data set that has the key <c>sleep</c>, one night at a time.</summary>
internal sealed class NightReader
{
    private static readonly string[] Keys = ["files", "sleep", "channels", "resample", "on_invalid", "subjects", "bids"];

    private readonly DatasetSpec _spec;
    private readonly SleepOptions _options;
    private readonly HypnogramFiles? _hypnograms;

    public NightReader(DatasetSpec spec, LoadContext context)
    {
        spec.RefuseAllBut(Keys, "sleep recordings");
        _spec = spec;
        _options = spec.Sleep!;
        _hypnograms = _options.Hypnograms is null ? null : new(Hypnograms(spec, context));
    }

    public static IReadOnlyList<DataFile> Hypnograms(DatasetSpec spec, LoadContext context) =>
        spec.Sleep?.Hypnograms is { } patterns ? FilePattern.Find(patterns, context.BaseFolder, FileKinds.IsData) : [];

    public Part Read(DataFileContext context)
    {
        var file = context.File;
        if (file.Captures.ContainsKey("label"))
        {
            throw new InputException("a night's labels come from its hypnogram. Take {label} out of 'files'.");
        }

        var (signals, rate, epochs) = ReadNight(context);
        var covariances = new EpochCovariances(signals, rate, epochs, _options);
        var name = Path.ChangeExtension(file.Name, null);
        return new Part(covariances.Layout.Shape, epochs.Count, covariances.Samples())
        {
            Tags = new()
            {
                [Tag.Label] = [.. epochs.Select(epoch => epoch.Stage)],
                [Tag.Recording] = [.. epochs.Select(_ => name)],
            },
        };
    }

    private (NightSignals Signals, double Rate, List<ScoredEpoch> Epochs) ReadNight(DataFileContext context)
    {
        var file = context.File;
        var warnings = context.Warnings;
        var recording = RecordingFile.Open(file.Path);
        var channels = Channels(recording);
        ChannelChoice.Report(recording.Names, channels, _ => null, context);
        context.Findings.Note(Description.ChannelsKept, LabelText.List(channels.Select(channel => recording.Names[channel]), 32));
        double[] rates = [.. channels.Select(channel => recording.Channels[channel].SamplingRate)];
        if (_spec.Resample is null && rates.Distinct().Count() > 1)
        {
            throw new InputException(
                $"its signals are sampled at {LabelText.List(rates.Distinct().Select(rate => $"{rate:G7} Hz"))}. Bring them to one rate with 'resample: {rates.Max():G7}'.");
        }

        var rate = _spec.Resample ?? rates[0];
        var hypnogram = _hypnograms?.Of(file).Path;
        _options.Layout(channels.Length, rate);
        var scoring = hypnogram is null ? recording : RecordingFile.Open(hypnogram);
        var annotations = scoring.Annotations;
        recording.WarnIfCutShort(file.Name, warnings);
        if (hypnogram is not null)
        {
            scoring.WarnIfCutShort(Path.GetFileName(hypnogram), warnings);
        }

        var signals = recording.Records is { } records && rates.All(own => own == rate)
            ? NightSignals.Of(records, channels)
            : NightSignals.Of([.. recording.Read(channels)
                .Zip(rates, (signal, own) => own == rate ? signal : new Resampler(own, rate).Apply(signal))]);
        if (_spec.IsUnlabelled)
        {
            return (signals, rate, EveryEpoch(rate, signals.Length));
        }

        var (epochs, outside) = InputException.At(
            new Place(hypnogram ?? file.Path), () => Hypnogram.Epochs(annotations, _options, rate, signals.Length));
        if (outside > 0)
        {
            warnings.Count(
                "scored epochs outside their recording dropped", file.Name, (int)Math.Min(outside, DataLimits.MaxSamples));
        }

        return epochs.Count > 0 ? (signals, rate, epochs) : throw new InputException(
            "no scored epoch lies within the recording. A hypnogram's onsets must count from the recording's start.");
    }

    /// <summary>A night that is yet to be scored, from its start.</summary>
    private List<ScoredEpoch> EveryEpoch(double rate, int length)
    {
        var last = length - (_options.EpochSeconds * Math.Round(rate));
        var starts = Enumerable.Range(0, length).Select(epoch => Math.Round(epoch * _options.EpochSeconds * rate));
        return [.. starts.TakeWhile(start => start <= last).Select(start => new ScoredEpoch((int)start, ""))];
    }

    private int[] Channels(Recording recording)
    {
        int[]? channels = recording.Channels.Count == 0 ? throw new InputException(
            "it holds no signals. If it is a hypnogram, name it under sleep.hypnograms, and narrow 'files' to the recordings.")
            : _spec.Channels?.Select(recording.IndexOf).ToArray();
        return channels is null ? throw new InputException(
            $"sleep staging needs 'channels', the signals to use. This recording has: {LabelText.List(recording.Names, 40)}.")
            : channels.Distinct().Count() < channels.Length ? throw new InputException("'channels' names one signal twice.")
            : channels;
    }
}
