using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Sleep;

/// <summary>
/// How a sample of <see cref="DataKind.SleepEpochs"/> is laid out: [bands, segments, n(n + 1)/2], the upper triangle, row by row,
/// of the covariance of n signals in each second of the epoch. The first band is the unfiltered signals.
/// </summary>
internal sealed record EpochLayout(int Bands, int Segments, int Signals, double SamplingRate)
{
    /// <summary>T, the samples in a segment.</summary>
    public int SegmentSamples => (int)Math.Round(SamplingRate);

    /// <summary>Stored values for one covariance.</summary>
    public int TriangleSize => Triangle.Size(Signals);

    /// <summary>Tokens for one epoch: band after band, and segment after segment in each.</summary>
    public int EpochTokens => Bands * Segments;

    /// <summary>Values in one token, whose matrix has been augmented by a row and a column.</summary>
    public int TokenSize => Triangle.Size(Signals + 1);

    public DataShape Shape => new(DataKind.SleepEpochs, [Bands, Segments, TriangleSize]) { SamplingRate = SamplingRate };

    public static EpochLayout Of(DataShape shape) => shape is { Kind: DataKind.SleepEpochs, Dims: [var bands, var segments, var size], SamplingRate: { } rate }
        ? new(bands, segments, Triangle.Side(size), rate)
        : throw new ArgumentException("This is not the shape of sleep epochs.", nameof(shape));

    /// <summary>
    /// Each signal's mean one-sided periodogram density, which by Parseval is its variance times (T − 1) / (fs (⌊T/2⌋ +
    /// 1)).
    /// </summary>
    internal void Statistics(ReadOnlySpan<double> covariances, Span<double> statistics)
    {
        var factor = (SegmentSamples - 1) / (SamplingRate * ((SegmentSamples / 2) + 1));
        for (var row = 0; row < statistics.Length; row++)
        {
            statistics[row] = factor * covariances[(row * Signals) + (row % Signals)];
        }
    }
}
