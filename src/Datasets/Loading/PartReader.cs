using SpdBench.Datasets.Arrays;
using SpdBench.Datasets.Epoching;
using SpdBench.Datasets.Recordings;
using SpdBench.Datasets.Recordings.Formats;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Tables;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Loading;

/// <summary>Sends each file of a data set to the reader for its kind.</summary>
internal sealed class PartReader(DatasetSpec spec)
{
    private static readonly string[] ArrayExtensions = [".npy", ".npz", ".mat"], TableExtensions = [".csv", ".tsv", ".txt", ".xlsx"];
    private static readonly string[] CommonKeys = ["files", "source", "task", "on_invalid", "subjects", "labels", "columns", "kind", "channels", "bads"];
    private static readonly string[] ArrayKeys = ["variables", "axes"];
    private static readonly string[] SignalKeys = ["reference", "resample", "filter", "notch", "ica", "events", "event_channel", "every", "window", "baseline"];

    private readonly EventMap? _events = spec.Events is null ? null : new(spec.Events);
    private readonly HashSet<string> _channelsMet = [];
    private readonly HashSet<string> _kindsMet = [];

    /// <summary>Whether a file that a wildcard found holds samples or signals, and is not the companion of one that does.</summary>
    public static bool IsData(string path) =>
        (Has(path, ArrayExtensions) || Has(path, TableExtensions) || Has(path, RecordingFile.Extensions))
        && !path.EndsWith("eve.fif", StringComparison.OrdinalIgnoreCase)
        && !Path.GetFileNameWithoutExtension(path).Equals("readme", StringComparison.OrdinalIgnoreCase);

    public static bool IsTable(string path) => Has(path, TableExtensions);

    public Part Read(DataFileContext file)
    {
        if (Has(file.Path, RecordingFile.Extensions))
        {
            Expect("recordings that describe themselves", SignalKeys);
            return Epochs(RecordingFile.Open(file.Path), file, []);
        }

        if (IsTable(file.Path) && (spec.Kind == SampleKind.Signals || spec is not { SamplingRate: null, Window: null, Events: null, EventChannel: null, Filter: null }))
        {
            Expect("a recording in a table", [.. SignalKeys, "sampling_rate"]);
            return Epochs(TableRecording.Open(file.Path, spec), file with { EventsAreAnnotations = true }, []);
        }

        var part = IsTable(file.Path) ? TableSamples.Read(file)
            : Has(file.Path, ArrayExtensions) ? ArraySamples.Read(file)
            : throw new InputException($"this kind of file is not read. These are: {string.Join(", ", [.. ArrayExtensions, .. TableExtensions, .. RecordingFile.Extensions])}.");
        if (part.Shape.Kind != DataKind.Signals)
        {
            Expect("matrices or vectors; if these are signals, set 'kind: signals'", [.. ArrayKeys, "triangle", "radar"]);
            return WithChosenChannels(spec.Triangle is { } order && !IsTable(file.Path) ? TableSamples.Unflatten(part, order) : part);
        }

        Expect("signals in arrays", [.. SignalKeys, .. ArrayKeys, "sampling_rate", "tmin"]);
        var recording = ArrayRecording.Of(part, spec);
        var epochs = Epochs(recording, file, part.Tags);
        return part.Shape.SamplingRate is null ? epochs with { Shape = epochs.Shape with { SamplingRate = null } } : epochs;
    }

    /// <summary>Checks the names that had to match something in at least one file.</summary>
    public void Finish()
    {
        _events?.CheckAllOccurred();
        string[] channels = [.. _channelsMet];
        if (spec.Bads?.FirstOrDefault(name => !channels.Any(channel => ChannelNames.Find([channel], name) is not null)) is { } unknown)
        {
            throw new InputException($"'bads' has an {Names.Unknown("channel", unknown, channels)}");
        }
    }

    private static bool Has(string path, IEnumerable<string> extensions) => extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    private void Expect(string kind, string[] keys)
    {
        if (_kindsMet.Add(kind))
        {
            spec.RefuseAllBut([.. CommonKeys, .. keys], kind);
        }
    }

    private Part Epochs(Recording recording, DataFileContext file, Dictionary<Tag, string[]> tags)
    {
        _channelsMet.UnionWith(recording.Names);
        return new Epocher(recording, file, _events).Cut(tags);
    }

    private Part WithChosenChannels(Part part)
    {
        if (spec is { Channels: null, Bads: null })
        {
            return part;
        }

        var names = part.Shape.Channels ?? ChannelNames.Numbered(part.Shape.Dims[0]);
        _channelsMet.UnionWith(names);
        var kept = ChannelChoice.Keep(names, Enumerable.Range(0, names.Count), spec);
        var shape = part.Shape with { Dims = [.. part.Shape.Dims.Select(_ => kept.Length)], Channels = [.. kept.Select(index => names[index])] };
        return part with { Shape = shape, Samples = part.Samples.Select(sample => Alignment.Pick(sample, part.Shape, kept)) };
    }
}
