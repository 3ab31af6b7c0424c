using System.Numerics.Tensors;
using SpdBench.Datasets.Files;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Recordings;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Epoching;

/// <summary>Cuts one preprocessed recording into labelled epochs.</summary>
internal sealed class Epocher(Recording recording, DataFileContext file)
{
    private readonly DatasetSpec _spec = file.Spec;

    /// <param name="source">What the file says of each of its ready-made epochs.</param>
    public Part Cut(Part? source = null)
    {
        var preprocessor = new Preprocessor(recording, file);
        var block = preprocessor.Run();
        recording.WarnIfCutShort(file.Name, file.Warnings);
        var (first, length) = Window(block);
        var baseline = Baseline(first, length, block.Rate);
        var finder = new MarkFinder(recording, file, block, first, length);
        var all = finder.Find();
        var places = Usable(all, block, preprocessor.Gaps, finder.TakesWhole);
        var marks = Array.ConvertAll(places, place => all[place]);

        var channels = block.Signals.Length;
        var values = marks.Sum(mark => (double)mark.Length) * channels;
        DataLimits.CheckExpansion(
            values * sizeof(double), (long)channels * block.Signals[0].Length * sizeof(double), "cut into epochs");
        var shape = DataShape.Signals(channels, marks.FirstOrDefault()?.Length ?? length, block.Rate) with
        {
            StartTime = first / block.Rate,
            Channels = preprocessor.Names,
        };
        SignalTraps.Check(
            recording, preprocessor.Kept, marks.Select(mark => mark.Length).DefaultIfEmpty(length).Min(), channels, file);

        var pieces = Array.ConvertAll(marks, mark => mark.Piece);
        var epochs = marks.Select(mark => Extract(block, (int)mark.Start, mark.Length, baseline));
        var part = source?.Pick(pieces, shape, epochs) ?? new Part(shape, marks.Length, epochs);
        if (Array.TrueForAll(marks, mark => mark.Label is not null))
        {
            part.Tags[Tag.Label] = Array.ConvertAll(marks, mark => mark.Label!);
        }

        return recording.Epochs is { } index
            ? part with { Places = pieces, Trials = index.Events.Count }
            : part with { Places = places, Trials = all.Count };
    }

    private static double[] Extract(SignalBlock block, int start, int length, Range? baseline)
    {
        var epoch = new double[block.Signals.Length * length];
        foreach (var (channel, signal) in block.Signals.Index())
        {
            var values = signal.AsSpan(start, length);
            TensorPrimitives.Subtract(
                values,
                baseline is { } range ? TensorPrimitives.Average<double>(values[range]) : 0,
                epoch.AsSpan(channel * length, length));
        }

        return epoch;
    }

    /// <summary>An epoch's first sample, counted from its event, and its length.</summary>
    private (long First, int Length) Window(SignalBlock block)
    {
        var own = block.Samples(recording.Epochs?.StartTime ?? 0);
        if (_spec.WholeEvents || _spec.Window is not [var start, var end])
        {
            return recording.Epochs is not null || file.Events is null || _spec.WholeEvents
                ? (own, block.Length)
                : throw new InputException("'events' needs a 'window': [start, end] in seconds from each event.");
        }

        var first = block.Samples(start);
        var last = block.Samples(end);
        if (recording.Epochs is not null && (first < own || last >= own + block.Length))
        {
            throw new InputException(
                $"its epochs run from {own / block.Rate:G6} to {(own + block.Length - 1) / block.Rate:G6} s, and 'window' reaches outside them.");
        }

        return last - first < block.Length || (file.Events is not null && end - start < 30)
            ? (first, DataLimits.ArraySize(block.Signals.Length, last - first + 1) / block.Signals.Length)
            : throw new InputException(
                $"'window' lasts {end - start:G6} s, and the recording only {block.Length / block.Rate:G6} s. It is in seconds, not milliseconds or samples.");
    }

    private Range? Baseline(long first, int length, double rate)
    {
        if (_spec.Baseline is not var (low, high))
        {
            return null;
        }

        var start = low is null ? 0 : Math.Ceiling((low.Value * rate) - 1e-6) - first;
        var end = high is null ? length - 1 : Math.Floor((high.Value * rate) + 1e-6) - first;
        return start >= -1 && end <= length && Math.Max(start, 0) <= Math.Min(end, length - 1)
            ? (int)Math.Max(start, 0)..((int)Math.Min(end, length - 1) + 1)
            : throw new InputException(
                $"'baseline' must lie within the epoch, which runs from {first / rate:G6} to {(first + length - 1) / rate:G6} s. Widen 'window'.");
    }

    /// <summary>The places of the marks that can be cut. The others are counted in warnings.</summary>
    private int[] Usable(List<Mark> marks, SignalBlock block, IReadOnlyList<Annotation> gaps, bool takesWhole)
    {
        var notes = recording.EventSources.SelectMany(source => source.Events)
            .Where(note => double.IsFinite(note.Onset + note.Duration));
        bool IsUnused(Annotation note) => file.Events?.KeyOf(note.Text) is null;
        var missing = new Stretches(gaps, block.Rate);
        var bad = new Stretches(
            notes.Where(note => note.Text.StartsWith("bad", StringComparison.OrdinalIgnoreCase) && IsUnused(note)), block.Rate);

        // EEGLAB puts a boundary between two samples, and gives it the duration of what was cut out.
        var rate = recording.Channels.Max(channel => channel.SamplingRate);
        var joins = new Stretches(
            notes.Where(note => !takesWhole && IsJoin(note) && IsUnused(note))
                .Select(note => new Annotation(Math.Ceiling((note.Onset * rate) - 1e-6) / rate, 0, note.Text)),
            block.Rate);
        string? Cause(Mark mark) =>
            mark.Start < 0 || mark.Start + mark.Length > block.Signals[0].Length ? "reach outside their recording"
            : mark.Length < 2 && _spec.WholeEvents ? "have no duration"
            : missing.Touch((int)mark.Start, mark.Length) ? "have missing values"
            : bad.Touch((int)mark.Start, mark.Length) ? "overlap a stretch annotated as bad"
            : joins.Touch((int)mark.Start, mark.Length) ? "cross a boundary where the recording was cut or joined"
            : null;
        var byCause = Enumerable.Range(0, marks.Count).ToLookup(place => Cause(marks[place]));
        foreach (var dropped in byCause.Where(group => group.Key is not null))
        {
            file.Warnings.Count($"epochs dropped because they {dropped.Key}", file.Name, dropped.Count());
        }

        return [.. byCause[null]];
    }

    /// <summary>As EEGLAB, ERPLAB, BrainVision, GDF and MNE mark the place where two stretches of time meet.</summary>
    private bool IsJoin(Annotation note) => note.Text.ToLowerInvariant() switch
    {
        "boundary" or "edge boundary" => true,
        "-99" => FileKinds.Has(file.Path, ".set"),
        "32766" => FileKinds.Has(file.Path, ".gdf"),
        var text => text.StartsWith("new segment", StringComparison.Ordinal),
    };
}
