using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Signals;

/// <summary>
/// The Fourier coefficients of an epoch's tapered windows, as in Welch's method. Only a few bins are wanted, of windows of any
/// length, so one matrix product does better than an FFT.
/// </summary>
internal sealed class WindowedSpectra
{
    private readonly DenseMatrix _basis;
    private readonly DenseMatrix _segments;
    private readonly int _channels;
    private readonly int _times;
    private readonly int _hop;

    public WindowedSpectra(DataShape input, double[] taper, int hop, IReadOnlyList<int> bins)
    {
        _channels = input.Dims[0];
        _times = input.Dims[1];
        _hop = hop;
        var windows = ((_times - taper.Length) / hop) + 1;
        var scale = 1 / Math.Sqrt(windows * taper.Sum(weight => weight * weight));
        _segments = new(_channels * windows, taper.Length);
        _basis = DenseMatrix.Create(taper.Length, 2 * bins.Count, (time, column) =>
        {
            var (sine, cosine) = double.SinCosPi(2.0 * ((long)bins[column / 2] * time % taper.Length) / taper.Length);
            return scale * taper[time] * (column % 2 == 0 ? cosine : sine);
        });
    }

    /// <summary>
    /// A Hann window: symmetric when <paramref name="period"/> is one less than its length, periodic when equal to it.
    /// </summary>
    public static double[] Hann(int length, int period) =>
        [.. Enumerable.Range(0, length).Select(time => 0.5 - (0.5 * double.CosPi(2.0 * time / period)))];

    /// <summary>Refuses a transform whose working memory would pass the limit on a sample's size.</summary>
    public static void Check(Step step, DataShape input, int length, int hop, int bins)
    {
        if (Math.Max(
            2.0 * bins, (double)input.Dims[0] * (((input.Dims[1] - length) / hop) + 1)) * length > 4.0 * Pipeline.MaxSampleValues)
        {
            throw new InputException(
                $"{step.Name()} would work on more than {4L * Pipeline.MaxSampleValues:N0} values for each sample, which is the limit. Use fewer frequencies or less overlap, or resample the data.");
        }
    }

    /// <summary>
    /// For each bin, Z of [channels, 2 × windows], such that ZZᵀ is the real part of the two-sided cross-spectrum.
    /// </summary>
    public DenseMatrix[] Of(ReadOnlySpan<double> sample, bool removeMeans)
    {
        var windows = _segments.Rows / _channels;
        for (var row = 0; row < _segments.Rows; row++)
        {
            sample.Slice((row / windows * _times) + (row % windows * _hop), _segments.Columns).CopyTo(_segments.Row(row));
            if (removeMeans)
            {
                CovarianceEstimation.Centre(_segments.Row(row));
            }
        }

        var coefficients = _segments * _basis;
        var bins = new DenseMatrix[_basis.Columns / 2];
        for (var bin = 0; bin < bins.Length; bin++)
        {
            var values = (bins[bin] = new(_channels, 2 * windows)).Values;
            for (var index = 0; index < values.Length; index++)
            {
                values[index] = coefficients.Values[(index / 2 * _basis.Columns) + (2 * bin) + (index % 2)];
            }
        }

        return bins;
    }
}
