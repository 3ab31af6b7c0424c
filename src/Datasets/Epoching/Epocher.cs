using System.Numerics.Tensors;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Recordings;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Epoching;

/// <summary>Cuts one preprocessed recording into labelled epochs.</summary>
internal sealed class Epocher(Recording recording, DataFileContext file, EventMap? events)
{
    private readonly DatasetSpec _spec = file.Spec;

    /// <param name="tags">What the file says of each of its ready-made epochs.</param>
    public Part Cut(Dictionary<Tag, string[]> tags)
    {
        var preprocessor = new Preprocessor(recording, file);
        var block = preprocessor.Run();
        var (first, length) = Window(block);
        var shape = DataShape.Signals(block.Signals.Length, length, block.Rate) with { StartTime = first / block.Rate, Channels = preprocessor.Names };
        var baseline = Baseline(first, length, block.Rate);
        var marks = Usable(recording.Epochs is { } index ? OfEpochs(index, block) : OfContinuous(block, first + length), block, first, length, preprocessor.Gaps);
        DataLimits.CheckExpansion((double)marks.Count * shape.Size * sizeof(double), (long)block.Signals.Length * block.Signals[0].Length * sizeof(double), "cut into epochs");
        SignalTraps.Check(recording, shape, file);

        tags = tags.ToDictionary(column => column.Key, column => marks.Select(mark => column.Value[mark.Piece]).ToArray());
        if (marks.TrueForAll(mark => mark.Label is not null))
        {
            tags[Tag.Label] = [.. marks.Select(mark => mark.Label!)];
        }

        return new Part(shape, marks.Count, marks.Select(mark => Extract(block, (int)(mark.Sample + first), length, baseline))) { Tags = tags };
    }

    private static double[] Extract(SignalBlock block, int start, int length, Range? baseline)
    {
        var epoch = new double[block.Signals.Length * length];
        foreach (var (channel, signal) in block.Signals.Index())
        {
            var values = signal.AsSpan(start, length);
            TensorPrimitives.Subtract(values, baseline is { } range ? TensorPrimitives.Average<double>(values[range]) : 0, epoch.AsSpan(channel * length, length));
        }

        return epoch;
    }

    private static long Samples(double seconds, double rate) => (long)Math.Round(Math.Clamp(seconds * rate, -1e15, 1e15));

    /// <summary>An epoch's first sample, counted from its event, and its length.</summary>
    private (long First, int Length) Window(SignalBlock block)
    {
        var own = Samples(recording.Epochs?.StartTime ?? 0, block.Rate);
        if (_spec.Window is not [var start, var end])
        {
            return recording.Epochs is not null || events is null ? (own, block.Length) : throw new InputException("'events' needs a 'window': [start, end] in seconds from each event.");
        }

        var (first, last) = (Samples(start, block.Rate), Samples(end, block.Rate));
        if (recording.Epochs is not null && (first < own || last >= own + block.Length))
        {
            throw new InputException($"its epochs run from {own / block.Rate:G6} to {(own + block.Length - 1) / block.Rate:G6} s, and 'window' reaches outside them.");
        }

        return last - first < block.Length || (events is not null && end - start < 30)
            ? (first, DataLimits.ArraySize(block.Signals.Length, last - first + 1) / block.Signals.Length)
            : throw new InputException($"'window' lasts {end - start:G6} s, and the recording only {block.Length / block.Rate:G6} s. It is in seconds, not milliseconds or samples.");
    }

    private Range? Baseline(long first, int length, double rate)
    {
        if (_spec.Baseline is not var (low, high))
        {
            return null;
        }

        var (start, end) = (low is null ? 0 : Math.Ceiling((low.Value * rate) - 1e-6) - first, high is null ? length - 1 : Math.Floor((high.Value * rate) + 1e-6) - first);
        return start >= -1 && end <= length && Math.Max(start, 0) <= Math.Min(end, length - 1)
            ? (int)Math.Max(start, 0)..((int)Math.Min(end, length - 1) + 1)
            : throw new InputException($"'baseline' must lie within the epoch, which runs from {first / rate:G6} to {(first + length - 1) / rate:G6} s. Widen 'window'.");
    }

    private IEnumerable<Mark> OfEpochs(EpochIndex index, SignalBlock block) => index.Events
        .Select((names, piece) => new Mark(((long)piece * block.Length) - Samples(index.StartTime, block.Rate), names.Length == 0 ? null : events is null ? names[0] : events.LabelOf(names), piece))
        .Where(mark => events is null || mark.Label is not null);

    private IEnumerable<Mark> OfContinuous(SignalBlock block, long reach)
    {
        var found = EventFinder.In(recording, file.EventsAreAnnotations ? null : _spec.EventChannel);
        if (events is not null)
        {
            return found.Select(note => new Mark(Samples(note.Onset, block.Rate), events.LabelOf(note.Text), 0)).Where(mark => mark.Label is not null).Distinct();
        }

        if (!file.Labelled)
        {
            throw new InputException(
                $"a continuous recording needs 'events' and 'window', or a {{label}} in its path. Its events are: {LabelText.List(LabelText.Sorted(found.Select(note => note.Text)), 30)}.");
        }

        return _spec.Every is { } step
            ? Enumerable.Range(0, DataLimits.MaxSamples + 1).Select(count => new Mark(Samples(count * step, block.Rate), null, 0)).TakeWhile(mark => mark.Sample + reach <= block.Length).Distinct()
            : [new Mark(0, null, 0)];
    }

    private List<Mark> Usable(IEnumerable<Mark> marks, SignalBlock block, long first, int length, IReadOnlyList<Annotation> gaps)
    {
        var missing = new Stretches(gaps, block.Rate);
        var bad = new Stretches(recording.Annotations.Where(note => note.Text.StartsWith("bad", StringComparison.OrdinalIgnoreCase) && events?.LabelOf(note.Text) is null), block.Rate);
        var byCause = marks.ToLookup(mark => mark.Sample + first is var start && (start < 0 || start + length > block.Signals[0].Length) ? "reach outside their recording"
            : missing.Touch((int)start, length) ? "have missing values"
            : bad.Touch((int)start, length) ? "overlap a stretch annotated as bad"
            : null);
        foreach (var dropped in byCause.Where(group => group.Key is not null))
        {
            file.Warnings.Count($"epochs dropped because they {dropped.Key}", file.Name, dropped.Count());
        }

        if (!byCause[null].Any())
        {
            file.Warnings.Count("files that give no epoch", file.Name);
        }

        return [.. byCause[null]];
    }

    /// <summary>An event, at a sample counted along the whole channel.</summary>
    private sealed record Mark(long Sample, string? Label, int Piece);
}
