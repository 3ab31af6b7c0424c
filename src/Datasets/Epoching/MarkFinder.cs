using SpdBench.Datasets.Events;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Recordings;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Epoching;

/// <summary>An epoch that is yet to be cut.</summary>
/// <param name="Start">Its first sample, counted along the whole channel.</param>
/// <param name="Piece">Which of the file's ready-made epochs it lies in.</param>
internal sealed record Mark(long Start, int Length, string? Label, int Piece = 0);

/// <summary>Says where a recording's epochs are, and what their labels are.</summary>
/// <param name="first">An epoch's first sample, counted from its event.</param>
internal sealed class MarkFinder(Recording recording, DataFileContext file, SignalBlock block, long first, int length)
{
    private readonly DatasetSpec _spec = file.Spec;
    private readonly EventTally? _tally = file.Events is null ? null : file.Findings.Events ??= new EventTally(file.Events);

    /// <summary>Whether the recording is one sample, as no key says where to cut it.</summary>
    public bool TakesWhole => recording is { Epochs: null, Trials: null } && _tally is null && _spec.Every is null;

    public List<Mark> Find()
    {
        var marks = recording.Epochs is { } index ? OfEpochs(index)
            : _tally is not null ? OfEvents(_tally).Distinct()
            : recording.Trials is { } trials ? OfTrials(trials)
            : OfOneLabel();
        var found = marks.Take(DataLimits.MaxSamples + 1).ToList();
        SampleBuffer.CheckSize(found.Count, 0);
        if (found.Count - found.DistinctBy(mark => mark.Start).Count() is > 0 and var doubled)
        {
            file.Warnings.Count(
                "epochs that stand twice, because events with different labels fall on one moment", file.Name, doubled);
        }

        return found;
    }

    private Mark At(double onset, string? label) => new(block.Samples(onset) + first, length, label);

    private IEnumerable<Mark> OfEpochs(EpochIndex index)
    {
        var offset = first - block.Samples(index.StartTime);
        Mark Whole(int piece, string? label) => new(((long)piece * block.Length) + offset, length, label, piece);
        if (_spec.IsUnlabelled)
        {
            return index.Events.Select((_, piece) => Whole(piece, null));
        }

        if (_spec is not { Every: null, WholeEvents: false } && _tally is not null)
        {
            throw new InputException(
                "its epochs are cut already, so 'every' and 'whole_events' do not apply. Crop them with 'window'.");
        }

        if (index.Events.Any(names => names.Length > 0) && file.Findings.LabelSource is null)
        {
            file.Findings.Note(Description.Events, "each epoch's own, at its time zero");
        }

        if (!index.ListsNeighbours)
        {
            _tally?.PreferExact(index.Events.SelectMany(names => names.Take(1)), file);
        }

        // MNE may name an event '2' and give the code 2 to another.
        var used = index.Events.Where(names => names.Length > 0).Select(names => LabelText.Key(names[0])).ToHashSet();
        string? LabelOf(string[] names) => names switch
        {
            [] => null,
            [_, var locked] when index.ListsNeighbours && _tally is null => locked,
            _ when _tally is null => names[0],
            [var all, var locked] when index.ListsNeighbours =>
                _tally.LabelOf(file.Events!.Keys.Contains(all) ? all : locked, null, byMeaning: false),
            [var name, var code] => _tally.LabelOf(code, name, byMeaning: true, byCode: !used.Contains(code)),
            _ => _tally.LabelOf(names[0], null, byMeaning: false),
        };
        return index.Events.Select((names, piece) => Whole(piece, LabelOf(names)))
            .Where(mark => _tally is null || mark.Label is not null);
    }

    private IEnumerable<Mark> OfEvents(EventTally tally)
    {
        var events = EventFinder.Labelled(recording, file, tally);
        if (_spec.WholeEvents)
        {
            int Length(Annotation note) => (int)Math.Clamp(block.Samples(note.Duration), 0, int.MaxValue);
            return events.Select(entry => new Mark(block.Samples(entry.Event.Onset), Length(entry.Event), entry.Label));
        }

        bool IsTooShort(Annotation note) => block.Samples(note.Duration) < first + length;
        var tooShort = events.Count(entry => IsTooShort(entry.Event));
        if (_spec.Every is { } step)
        {
            if (tooShort > 0)
            {
                file.Warnings.Count(
                    "events that give no epoch, because with 'every' they must last as long as 'window'", file.Name, tooShort);
            }

            return events.SelectMany(entry => Through(entry.Event.Onset, block.Samples(entry.Event.Duration), step, entry.Label));
        }

        if (file.Events!.HasZero && tooShort > 0 && events.TrueForAll(entry => entry.Event.Duration > 0))
        {
            file.Warnings.Count(
                "epochs that last longer than the state that labels them; shorten 'window', or set 'every'", file.Name, tooShort);
        }

        return events.Select(entry => At(entry.Event.Onset, entry.Label));
    }

    private IEnumerable<Mark> OfTrials(EventSource trials)
    {
        file.Findings.Note(Description.Events, $"from {trials.Name}");
        return trials.Events.Select(trial => At(trial.Onset, trial.Meaning ?? trial.Text));
    }

    private IEnumerable<Mark> OfOneLabel()
    {
        if (!file.Labelled)
        {
            var names = EventFinder.Sources(recording, file).SelectMany(source => source.Events).Select(note => note.Text);
            throw new InputException(
                $"a continuous recording needs 'events' and 'window', or a {{label}} in its path. "
                + $"Its events are: {LabelText.List(LabelText.Sorted(names), 30)}.");
        }

        var how = _spec.Every is null ? "each recording is one sample" : $"an epoch every {_spec.Every:G6} s";
        file.Findings.Note(Description.Events, $"none: {how}");
        return _spec.Every is { } step ? Through(0, block.Length, step, null).Distinct() : [At(0, null)];
    }

    /// <summary>
    /// Epochs at even steps, as long as they end within so many samples of the onset, and within the recording.
    /// </summary>
    private IEnumerable<Mark> Through(double onset, long samples, double step, string? label)
    {
        var end = Math.Min(block.Samples(onset) + samples, block.Length);
        var skipped = Math.Max(0, Math.Ceiling(-onset / step));
        return Enumerable.Range(0, DataLimits.MaxSamples + 1)
            .Select(count => At(onset + ((skipped + count) * step), label))
            .TakeWhile(mark => mark.Start + mark.Length <= end);
    }
}
