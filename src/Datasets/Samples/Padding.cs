namespace SpdBench.Datasets.Samples;

/// <summary>How a sample of <see cref="DataKind.UnequalSignals"/> is filled up to the length of the longest.</summary>
public static class Padding
{
    /// <summary>It is finite, as every stored value is, and no signal with a covariance can hold it.</summary>
    public const double Value = double.MinValue;

    /// <summary>The number of time samples that a padded signal really has.</summary>
    public static int Times(ReadOnlySpan<double> sample, int channels) =>
        sample[..(sample.Length / channels)].LastIndexOfAnyExcept(Value) + 1;

    internal static ISampleStore Of(ISampleStore signals, int channels, int longest) =>
        new ResizedStore(row => signals[row], channels, longest);

    /// <summary>Signals of unequal length as far as the shortest goes; any other samples as they are.</summary>
    internal static SampleSet Cropped(SampleSet samples)
    {
        if (samples.Shape is not { Kind: DataKind.UnequalSignals, Dims: [var channels, _] })
        {
            return samples;
        }

        var shortest = Math.Max(1, Enumerable.Range(0, samples.Count).Min(row => Times(samples[row], channels)));
        var shape = samples.Shape with { Kind = DataKind.Signals, Dims = [channels, shortest] };
        return new SampleSet(shape, new ResizedStore(row => samples[row], channels, shortest), samples.Labels);
    }

    private sealed class ResizedStore(Func<int, ReadOnlySpan<double>> signalOf, int channels, int length) : ISampleStore
    {
        public ReadOnlySpan<double> this[int row]
        {
            get
            {
                var signal = signalOf(row);
                var times = signal.Length / channels;
                var resized = new double[channels * length];
                Array.Fill(resized, Value);
                for (var channel = 0; channel < channels; channel++)
                {
                    signal.Slice(channel * times, Math.Min(times, length)).CopyTo(resized.AsSpan(channel * length));
                }

                return resized;
            }
        }
    }
}
