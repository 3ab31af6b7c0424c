using System.Text.Json;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Recordings;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Events;

/// <summary>
/// Takes a continuous recording's events from one source. Two sources often hold the same events, a little apart.
/// </summary>
internal static class EventFinder
{
    /// <summary>The sources that the keys allow, in the order of preference.</summary>
    public static EventSource[] Sources(Recording recording, DataFileContext file)
    {
        var spec = file.Spec;
        var origin = spec.EventChannel is not null ? EventOrigin.Channel
            : spec.EventColumn is not null ? EventOrigin.EventsTsv
            : spec.EventsFrom;
        var listed = recording.Trials is { } trials ? [trials] : recording.EventSources;
        var channels = origin is null or EventOrigin.Channel
            ? TriggerChannels.Of(recording, spec, file.Events?.HasZero ?? false)
            : [];
        EventSource[] sources = [.. listed.Concat(channels).Where(source => origin is null || source.Origin == origin)];
        return sources.Length > 0 || origin is null ? sources : throw new InputException(
            $"its events are to come from {JsonNamingPolicy.SnakeCaseLower.ConvertName($"{origin}")}, and it has no such source.");
    }

    /// <summary>The labelled events of the first source that holds any of the sweep's, in order of onset.</summary>
    public static List<(Annotation Event, string Label)> Labelled(Recording recording, DataFileContext file, EventTally tally)
    {
        var sources = Sources(recording, file);
        string? KeyOf(EventSource source, Annotation note) =>
            (ReferenceEquals(source, recording.Trials) && note.Meaning is { } meaning ? tally.KeyOf(meaning) : null)
                ?? tally.KeyOf(note.Text);
        var keys = Array.ConvertAll(
            sources, source => source.Events.Select(note => KeyOf(source, note)).OfType<string>().ToArray());
        var first = Array.FindIndex(keys, found => found.Length > 0);
        tally.Hint ??= sources.Skip(Math.Max(first, 0)).Select(source => source.Hint).FirstOrDefault(hint => hint is not null);
        if (first < 0)
        {
            tally.Met.UnionWith(sources.SelectMany(source => source.Events).Select(note => note.Text));
            return [];
        }

        var chosen = sources[first];
        Report(chosen, keys[first], [.. sources.Zip(keys).Skip(first + 1).Where(other => other.Second.Length > 0)], file, tally);
        tally.PreferExact(chosen.Events.Select(note => note.Text), file);
        return
        [
            .. from note in chosen.Events
               where double.IsFinite(note.Onset + note.Duration)
               orderby note.Onset
               let label = tally.LabelOf(note.Text, note.Meaning, byMeaning: ReferenceEquals(chosen, recording.Trials))
               where label is not null
               select (note, label),
        ];
    }

    private static string Counts(string[] keys) =>
        LabelText.List(keys.Order().CountBy(key => key).Select(count => $"{count.Value} × '{count.Key}'"), 4);

    private static void Report(
        EventSource chosen, string[] keys, (EventSource Source, string[] Keys)[] others, DataFileContext file, EventTally tally)
    {
        var unused = others.Length == 0 ? "" : $", and not {LabelText.List(others.Select(other => other.Source.Name))}";
        file.Findings.Note(Description.Events, $"from {chosen.Name}{unused}");
        foreach (var (source, own) in others)
        {
            Array.ForEach(own, key => tally.Elsewhere.TryAdd(key, source.Name));
            if (!own.Order().SequenceEqual(keys.Order()))
            {
                file.Warnings.Count(
                    "files whose sources of events disagree; choose one with 'events_from', 'event_channel' or 'event_column'",
                    $"{file.Name}: {Counts(keys)} in {chosen.Name}, which was used, but {Counts(own)} in {source.Name}");
            }
        }

        foreach (var (doubt, count) in chosen.Doubts.Where(doubt => tally.KeyOf(doubt.Code) is not null)
            .CountBy(doubt => doubt.Tally))
        {
            file.Warnings.Count(doubt, file.Name, count);
        }
    }
}
