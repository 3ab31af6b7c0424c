using System.Numerics.Tensors;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Riemannian;

namespace SpdBench.Models.Signals;

/// <summary>
/// Welch's density over periodic Hann windows of one second, overlapping by a quarter, each less its mean. A shorter
/// epoch is one window.
/// </summary>
[Step(
    "band_power", "The natural logarithm of each channel's mean power density in each band, band after band.", DataKind.Signals)]
public sealed class BandPower : StatelessTransformer, IValidated
{
    [Parameter("Each band as [low, high] in Hz; it holds the frequencies with low ≤ f < high.", Min = 0)]
    public double[][] Bands { get; init; } = [[1, 4], [4, 8], [8, 15], [15, 20], [30, 40]];

    public void Validate()
    {
        if (Bands.Length == 0 || !Array.TrueForAll(Bands, band => band is [var low, var high] && low < high))
        {
            throw new InputException(
                "band_power.bands must be a list of [low, high] pairs with low under high, such as [[8, 15], [15, 30]].");
        }
    }

    public override DataShape OutputShape(DataShape input, SampleLabels labels)
    {
        Validate();
        var (rate, length) = Window(input);
        if (Array.Find(Bands, band => Bins(band, input).Length == 0) is { } empty)
        {
            throw new InputException(
                $"band_power has no frequency in {empty[0]}–{empty[1]} Hz: these epochs give one every {rate / length:G4} Hz, up to {rate / 2:G4} Hz. Change the bands, or use a longer window.");
        }

        WindowedSpectra.Check(this, input, length, Hop(length), Bands.Sum(band => Bins(band, input).Length));
        return DataShape.Vectors(Bands.Length * input.Dims[0]);
    }

    /// <summary>The bins in a band.</summary>
    internal static int[] Bins(double[] band, DataShape input)
    {
        var (rate, length) = Window(input);
        return [.. Enumerable.Range(0, (length / 2) + 1)
            .Where(bin => bin * rate / length >= band[0] && bin * rate / length < band[1])];
    }

    protected override SampleMap Prepare(DataShape input)
    {
        var (rate, length) = Window(input);
        var channels = input.Dims[0];
        var bands = Array.ConvertAll(Bands, band => Bins(band, input));
        var spectra = new WindowedSpectra(
            input, WindowedSpectra.Hann(length, length), Hop(length), [.. bands.SelectMany(bins => bins)]);
        return (sample, output) =>
        {
            var coefficients = spectra.Of(sample, removeMeans: true);
            var first = 0;
            foreach (var (band, bins) in bands.Index())
            {
                for (var channel = 0; channel < channels; channel++)
                {
                    var power = bins.Select((bin, index) => (bin == 0 || 2 * bin == length
                        ? 1
                        : 2) * TensorPrimitives.SumOfSquares(coefficients[first + index].Row(channel))).Average();
                    output[(band * channels) + channel] = this.LogPower(power / rate, input, channel);
                }

                first += bins.Length;
            }
        };
    }

    private static int Hop(int length) => length - (length / 4);

    private static (double Rate, int Length) Window(DataShape input) => input.SamplingRate is { } rate
        ? (rate, (int)Math.Clamp(Math.Round(rate), 1, input.Dims[1]))
        : throw new InputException("band_power needs the sampling rate. Give the data set a sampling_rate.");
}
