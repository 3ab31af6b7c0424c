using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Recordings.Formats;

/// <summary>Presents the signals of a NumPy or MATLAB file as a recording, so that they are preprocessed as any other.</summary>
internal static class ArrayRecording
{
    public static Recording Of(Part part, DatasetSpec spec)
    {
        var rate = part.Shape.SamplingRate ?? (spec is { Resample: null, Filter: null, Notch: null, Window: null, Baseline: null, Tmin: null }
            ? 1
            : throw new InputException("the file does not say how fast its signals were sampled. Give 'sampling_rate', in Hz."));
        var (times, epochs) = (part.Shape.Dims[1], part.Samples.ToArray());
        var labels = part.Tags.GetValueOrDefault(Tag.Label);
        var continuous = part.Count == 1 && (spec.EventChannel is not null || spec.Every is not null);
        return new Recording([.. (part.Shape.Channels ?? ChannelNames.Numbered(part.Shape.Dims[0])).Select(name => Channel.Named(name, rate))], channels => Array.ConvertAll(channels, Join))
        {
            Epochs = continuous ? null : new(spec.Tmin ?? 0, [.. epochs.Select((_, index) => labels is null ? [] : new[] { labels[index] })]),
        };

        double[] Join(int channel)
        {
            var signal = new double[epochs.Length * times];
            foreach (var (index, epoch) in epochs.Index())
            {
                Array.Copy(epoch, channel * times, signal, index * times, times);
            }

            return signal;
        }
    }
}
