using System.Text.RegularExpressions;
using SpdBench.Datasets.Binary;
using SpdBench.Datasets.Events;
using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Recordings.Formats;

/// <summary>
/// The events and annotations of FIF files. Their times count from the start of the measurement, which may precede the
/// file's first sample.
/// </summary>
internal static partial class FifEvents
{
    private const int EventsBlock = 361;
    private const int AnnotationsBlock = 3810;
    private const int Description = 206;
    private const int EventList = 3561;
    private const int Onsets = 3568;
    private const int Ends = 3569;

    public static IEnumerable<Annotation> Annotations(FifTags tags, double firstSample, double rate) =>
        tags.Numbers(AnnotationsBlock, Onsets).Zip(
            tags.Numbers(AnnotationsBlock, Ends), tags.Names(AnnotationsBlock, Description))
            .Select(note => new Annotation(note.First - (firstSample / rate), note.Second - note.First, note.Third));

    /// <summary>The events of the <c>-eve.fif</c> beside a raw file; null if there is none.</summary>
    public static EventSource? Beside(string path, double firstSample, double rate)
    {
        var stems = new[] { RawEnding().Replace(path, ""), Path.ChangeExtension(path, null) };
        if (stems.SelectMany(
            stem => new[] { stem + "-eve.fif", stem + "_eve.fif" }).FirstOrDefault(File.Exists) is not { } beside)
        {
            return null;
        }

        var events = FileErrors.Reading(beside, reader => new FifTags(reader) is var file && file.Of(EventsBlock, EventList).Any()
            ? Events(file)
            : throw ByteReader.Damaged("it holds no events"));
        var notes = events.Select(entry => new Annotation((entry.Sample - firstSample) / rate, 0, entry.Code));
        return new EventSource(EventOrigin.EveFif, "the -eve.fif", [.. notes]);
    }

    /// <summary>Each epoch's name in the file's <c>event_id</c>, and its code.</summary>
    public static string[][] OfEpochs(FifTags tags)
    {
        var names = tags.Text(tags.Of(EventsBlock, Description).FirstOrDefault()).Split(';').Where(entry => entry.Contains(':'))
            .ToLookup(entry => entry[(entry.LastIndexOf(':') + 1)..], entry => entry[..entry.LastIndexOf(':')]);
        return [.. Events(tags).Select(entry => new[] { names[entry.Code].FirstOrDefault(entry.Code), entry.Code })];
    }

    private static (double Sample, string Code)[] Events(FifTags tags) =>
        [.. tags.Numbers(EventsBlock, EventList).Chunk(3).Select(row => (row[0], LabelText.Of(row[^1])))];

    [GeneratedRegex(@"[-_](raw|eeg|meg)?\.fif$", RegexOptions.IgnoreCase)]
    private static partial Regex RawEnding();
}
