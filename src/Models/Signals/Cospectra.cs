using System.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Signals;

[Step(
    "cospectra",
    "One matrix for each frequency: the real part of Welch's cross-spectra, over symmetric Hann windows.",
    DataKind.Signals)]
public sealed class Cospectra : StatelessTransformer
{
    [Parameter("The length of a window in time samples, rounded up to a power of 2.", Min = 3, Max = 65536)]
    public int Window { get; init; } = 128;

    [Parameter("The share of a window that the next one overlaps.", Min = 0, Max = 1)]
    public double Overlap { get; init; } = 0.75;

    [Parameter("The lowest frequency kept, in Hz.", Min = 0)]
    public double? Fmin { get; init; }

    [Parameter("The highest frequency kept, in Hz.", Positive = true)]
    public double? Fmax { get; init; }

    [Parameter("The sampling rate in Hz. Without it, the data's.", Positive = true)]
    public double? Fs { get; init; }

    [Parameter(
        "How far each matrix moves towards a multiple of the identity. A little keeps it positive definite when there are more channels than windows.",
        Min = 0,
        Max = 1)]
    public double Shrinkage { get; init; }

    private int Length => (int)BitOperations.RoundUpToPowerOf2((uint)Window);

    private int Hop => Math.Max(1, (int)((1 - Overlap) * Length));

    public override DataShape OutputShape(DataShape input, SampleLabels labels)
    {
        if (Length > input.Dims[1])
        {
            throw new InputException(
                $"cospectra has a window of {Length} time samples, and the epochs have {input.Dims[1]}. Use a shorter window.");
        }

        var bins = Bins(input).Length;
        WindowedSpectra.Check(this, input, Length, Hop, bins);
        return new(DataKind.MatricesPerFrequency, [bins, input.Dims[0], input.Dims[0]]) { Channels = input.Channels };
    }

    protected override SampleMap Prepare(DataShape input)
    {
        var spectra = new WindowedSpectra(input, WindowedSpectra.Hann(Length, Length - 1), Hop, Bins(input));
        return (sample, output) =>
        {
            var bins = spectra.Of(sample, removeMeans: false);
            foreach (var (index, z) in bins.Index())
            {
                // pyRiemann doubles all but the first and last of the frequencies kept, whichever those are.
                var matrix = z.TimesTransposed(z) * (index == 0 || index == bins.Length - 1 ? 1 : 2);
                CovarianceEstimation.Shrink(matrix, Shrinkage).Values.CopyTo(output[(index * matrix.Values.Length)..]);
            }
        };
    }

    private int[] Bins(DataShape input)
    {
        var rate = Fs
            ?? input.SamplingRate
            ?? (Fmin is null && Fmax is null ? 1 : throw new InputException(
                "cospectra needs the sampling rate for fmin and fmax. Give the data set a sampling_rate."));
        int[] bins = [.. Enumerable.Range(0, (Length / 2) + 1)
            .Where(bin => !(bin * rate / Length < Fmin || bin * rate / Length > Fmax))];
        return bins.Length > 0
            ? bins
            : throw new InputException(
                $"cospectra has no frequency between fmin and fmax: its window gives one every {rate / Length:G4} Hz, up to {rate / 2:G4} Hz. Widen the range, or use a longer window.");
    }
}
