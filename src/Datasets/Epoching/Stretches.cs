using SpdBench.Datasets.Recordings;

namespace SpdBench.Datasets.Epoching;

/// <summary>Stretches of a recording, in samples, that can say quickly whether an epoch touches any.</summary>
internal sealed class Stretches
{
    private const double Slack = 1e-6;

    private readonly double[] _starts;
    private readonly double[] _furthestEnds;

    public Stretches(IEnumerable<Annotation> annotations, double rate)
    {
        var sorted = annotations.OrderBy(note => note.Onset).ToArray();
        var furthest = double.NegativeInfinity;
        _starts = Array.ConvertAll(sorted, note => note.Onset * rate);
        _furthestEnds = Array.ConvertAll(sorted, note => furthest = Math.Max(furthest, (note.Onset + note.Duration) * rate));
    }

    public bool Touch(int start, int length)
    {
        var found = Array.BinarySearch(_starts, start + length - Slack);
        var before = found < 0 ? ~found : found;
        return before > 0 && _furthestEnds[before - 1] > start + Slack;
    }
}
