using SpdBench.Datasets.Binary;
using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Recordings.Formats;

/// <summary>Gathers the time-stamped annotation lists of EDF+: onset, [21, duration,] 20, each text and 20, then 0.</summary>
internal sealed class EdfAnnotations(double recordSeconds)
{
    private readonly List<Annotation> _notes = [];
    private readonly List<double> _recordStarts = [];

    /// <param name="keepsTime">
    /// Whether these bytes are of the first annotation channel, whose first list says when the record starts.
    /// </param>
    public void Add(ReadOnlySpan<byte> bytes, bool keepsTime)
    {
        bytes = bytes.TrimEnd((byte)0);
        foreach (var range in bytes.Split((byte)0))
        {
            if (ByteReader.DecodeText(bytes[range]).Split('\x14') is not [var stamp, var first, .. var rest]
                || stamp.Split('\x15') is not [var time, .. var length]
                || LabelText.Number(time) is not { } onset)
            {
                continue;
            }

            if (keepsTime && range.Start.Value == 0 && first.Length == 0)
            {
                _recordStarts.Add(onset);
            }

            var duration = length is [var text] ? LabelText.Number(text) ?? 0 : 0;
            _notes.AddRange(
                rest.Prepend(first).Where(note => note.Length > 0).Select(note => new Annotation(onset, duration, note)));
        }
    }

    /// <summary>
    /// The annotations, timed from the first sample. The pauses of an interrupted recording hold no samples, so they
    /// are closed up and marked bad.
    /// </summary>
    public Annotation[] OnSampleClock(bool interrupted)
    {
        if (!interrupted || _recordStarts.Count == 0)
        {
            return [.. _notes.Select(note => note with { Onset = note.Onset - _recordStarts.FirstOrDefault() })];
        }

        var pauses = Enumerable.Range(1, _recordStarts.Count - 1)
            .Where(record => _recordStarts[record] - _recordStarts[record - 1] > recordSeconds + 1e-4);
        return
        [
            .. _notes.Select(note => note with { Onset = CloseUp(note.Onset) }),
            .. pauses.Select(record => new Annotation(record * recordSeconds, 0, "BAD pause")),
        ];
    }

    private double CloseUp(double onset)
    {
        var found = _recordStarts.BinarySearch(onset);
        var record = Math.Max(0, found < 0 ? ~found - 1 : found);
        return (record * recordSeconds) + Math.Min(onset - _recordStarts[record], recordSeconds);
    }
}
