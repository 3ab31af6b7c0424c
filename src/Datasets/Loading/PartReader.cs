using System.Collections.Concurrent;
using SpdBench.Datasets.Arrays;
using SpdBench.Datasets.Epoching;
using SpdBench.Datasets.Files;
using SpdBench.Datasets.Recordings;
using SpdBench.Datasets.Recordings.Formats;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Tables;
using SpdBench.Datasets.Validation;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Loading;

/// <summary>Sends each file of a data set to the reader for its kind. Several threads may use it at once.</summary>
internal sealed class PartReader(DatasetSpec spec)
{
    /// <summary>
    /// Up to this many values, a file's matrices are checked by the thread that reads it. More are made one at a time.
    /// </summary>
    private const long MaxHeldValues = 4 << 20;

    private static readonly string[] CommonKeys =
    [
        "files", "source", "task", "on_invalid", "subjects", "bids", "labels", "join", "by_position", "columns",
        "kind", "channels", "bads",
    ];

    private static readonly string[] SignalKeys =
    [
        "reference", "resample", "filter", "notch", "ica", "events", "events_by_file", "events_from", "event_channel",
        "every", "whole_events", "window", "baseline",
    ];

    private static readonly string[] ArrayKeys = ["variables", "axes"];
    private static readonly string[] TriggerKeys = ["event_steps", "event_mask"];

    private readonly ConcurrentDictionary<string, bool> _kindsChecked = [];

    public Part Read(DataFileContext file)
    {
        try
        {
            return FileKinds.IsRecording(file.Path) ? OfRecording(file)
                : FileKinds.IsTable(file.Path) ? OfTable(file)
                : FileKinds.IsArray(file.Path) ? OfArrays(file)
                : throw Conversions.Refusal(file.Path);
        }
        catch (InputException error) when (file.Findings.OtherAxes is { } axes)
        {
            throw new InputException(
                $"{error.Problem} Its channels and times may be swapped; if so, set 'axes: {axes}'.", error.Place, error);
        }
    }

    private Part OfRecording(DataFileContext file)
    {
        Expect("recordings that describe themselves", [.. SignalKeys, .. TriggerKeys, "event_column"]);
        var recording = RecordingFile.Open(file.Path);
        file.Sidecars?.Apply(recording, file);
        return new Epocher(recording, file).Cut();
    }

    private Part OfTable(DataFileContext file)
    {
        var timed = spec.HasEvents || spec is not { SamplingRate: null, Window: null, EventChannel: null, Filter: null };
        if (!timed && spec.Kind != SampleKind.Signals && !(spec.Kind is null && FileKinds.Has(file.Path, ".1D")))
        {
            return Untimed(TableSamples.Read(file), file);
        }

        Expect("a recording in a table", [.. SignalKeys, "sampling_rate", "axes"]);
        var epochs = new Epocher(TableRecording.Open(file), file).Cut();
        return WithRate(epochs, known: spec.SamplingRate is not null);
    }

    private Part OfArrays(DataFileContext file)
    {
        var variables = VariableSet.Read(file.Path);
        if (TrialRecordings.Find(variables, file) is { } runs)
        {
            Expect("a continuous signal with trial positions", [.. SignalKeys, .. ArrayKeys, "sampling_rate"]);
            var parts = runs.ConvertAll(run => new Epocher(run, file).Cut());
            int[] numbers = [.. parts.SelectMany((part, run) => Enumerable.Repeat(run + 1, part.Count))];
            return Part.Join(parts) with { Runs = parts.Count > 1 ? numbers : null };
        }

        var samples = ArraySamples.Read(variables, file);
        if (samples.Shape.Kind != DataKind.Signals)
        {
            return Untimed(spec.Triangle is { } order ? TableSamples.Unflatten(samples, order) : samples, file);
        }

        Expect("signals in arrays", [.. SignalKeys, .. TriggerKeys, .. ArrayKeys, "sampling_rate", "tmin"]);
        Part[] epochs =
            [.. ArrayRecording.OfEqualLength(samples).Select(part => new Epocher(ArrayRecording.Of(part, file), file).Cut(part))];
        return WithRate(epochs is [var only] ? only : Part.Join(epochs), known: samples.Shape.SamplingRate is not null);
    }

    private static Part WithRate(Part part, bool known) =>
        known ? part : part with { Shape = part.Shape with { SamplingRate = null } };

    private Part Untimed(Part part, DataFileContext file)
    {
        Expect(
            "matrices or vectors; if these are signals, set 'kind: signals'", [.. ArrayKeys, "triangle", "connectome", "radar"]);
        part = WithChosenChannels(Connectomes.AsCorrelations(part, file), file);
        if (part.Shape.Kind != DataKind.Matrices || (long)part.Count * part.Shape.Size > MaxHeldValues)
        {
            return part;
        }

        var matrices = part.Samples.ToArray();
        var sound = Array.ConvertAll(matrices, matrix => MatrixCheck.Problem(matrix, part.Shape.Dims[0]) is null);
        return part with { Samples = matrices, Sound = sound };
    }

    private void Expect(string kind, string[] keys) => _kindsChecked.GetOrAdd(kind, _ =>
    {
        spec.RefuseAllBut([.. CommonKeys, .. keys], kind);
        return true;
    });

    private Part WithChosenChannels(Part part, DataFileContext file)
    {
        if (spec is { Channels: null, Bads: null })
        {
            return part;
        }

        var names = part.Shape.Channels ?? ChannelNames.Numbered(part.Shape.Dims[0]);
        var kept = ChannelChoice.Keep(names, Enumerable.Range(0, names.Count), spec);
        ChannelChoice.Report(names, kept, _ => null, file);
        var shape = part.Shape with
        {
            Dims = [.. part.Shape.Dims.Select(_ => kept.Length)],
            Channels = [.. kept.Select(index => names[index])],
        };
        return part with { Shape = shape, Samples = part.Samples.Select(sample => Alignment.Pick(sample, part.Shape, kept)) };
    }
}
