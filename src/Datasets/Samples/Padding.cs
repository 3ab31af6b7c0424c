namespace SpdBench.Datasets.Samples;

/// <summary>How a sample of <see cref="DataKind.UnequalSignals"/> is filled up to the length of the longest.</summary>
public static class Padding
{
    /// <summary>It is finite, as every stored value is, and no signal with a covariance can hold it.</summary>
    public const double Value = double.MinValue;

    /// <summary>The number of time samples that a padded signal really has.</summary>
    public static int Times(ReadOnlySpan<double> sample, int channels) =>
        sample[..(sample.Length / channels)].LastIndexOfAnyExcept(Value) + 1;

    internal static ISampleStore Of(ISampleStore signals, int channels, int longest) => new PaddedStore(signals, channels, longest);

    private sealed class PaddedStore(ISampleStore signals, int channels, int longest) : ISampleStore
    {
        public ReadOnlySpan<double> this[int row]
        {
            get
            {
                var signal = signals[row];
                var times = signal.Length / channels;
                var padded = new double[channels * longest];
                Array.Fill(padded, Value);
                for (var channel = 0; channel < channels; channel++)
                {
                    signal.Slice(channel * times, times).CopyTo(padded.AsSpan(channel * longest));
                }

                return padded;
            }
        }
    }
}
