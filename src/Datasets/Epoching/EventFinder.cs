using SpdBench.Datasets.Recordings;
using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Epoching;

internal static class EventFinder
{
    /// <summary>The steps of <c>event_channel</c> if one is named, and otherwise the annotations and the steps of every stimulus channel.</summary>
    public static IEnumerable<Annotation> In(Recording recording, string? eventChannel)
    {
        int[] channels = eventChannel is null
            ? [.. Enumerable.Range(0, recording.Channels.Count).Where(index => recording.Channels[index].Role == ChannelRole.Stimulus)]
            : [recording.IndexOf(eventChannel)];
        var steps = channels.SelectMany(channel => Steps(recording.Read(channel)[0], recording.Channels[channel].SamplingRate));
        return (eventChannel is null ? recording.Annotations.Concat(steps) : steps).OrderBy(note => note.Onset);
    }

    /// <summary>As MNE's <c>find_events</c>: wherever the code rises, since a fall may be only one of two overlapping triggers ending.</summary>
    private static IEnumerable<Annotation> Steps(double[] codes, double rate)
    {
        for (var time = 1; time < codes.Length; time++)
        {
            var (before, code) = (Math.Round(Math.Abs(codes[time - 1])), Math.Round(Math.Abs(codes[time])));
            if (code > before)
            {
                yield return new Annotation(time / rate, 0, LabelText.Of(code));
            }
        }
    }
}
