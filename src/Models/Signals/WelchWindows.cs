using System.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Signals;

/// <summary>
/// The symmetric Hann windows, and the frequencies, of a step that gives one matrix for each frequency.
/// </summary>
/// <param name="fs">The sampling rate; the data's if null.</param>
internal sealed class WelchWindows(Step step, int window, double overlap, double? fmin, double? fmax, double? fs)
{
    public const string WindowSummary = "The length of a window in time samples, rounded up to a power of 2.";
    public const string OverlapSummary = "The share of a window that the next one overlaps.";
    public const string FminSummary = "The lowest frequency kept, in Hz.";
    public const string FmaxSummary = "The highest frequency kept, in Hz.";
    public const string FsSummary = "The sampling rate in Hz. Without it, the data's.";

    public int Length { get; } = (int)BitOperations.RoundUpToPowerOf2((uint)window);

    private int Hop => Math.Max(1, (int)((1 - overlap) * Length));

    public DataShape OutputShape(DataShape input)
    {
        if (Length > input.Dims[1])
        {
            throw new InputException(
                $"{step.Name()} has a window of {Length} time samples, and the epochs have {input.Dims[1]}. "
                + "Use a shorter window.");
        }

        var bins = Bins(input).Length;
        WindowedSpectra.Check(step, input, Length, Hop, bins);
        return new(DataKind.MatricesPerFrequency, [bins, input.Dims[0], input.Dims[0]]) { Channels = input.Channels };
    }

    public int Count(DataShape input) => ((input.Dims[1] - Length) / Hop) + 1;

    public WindowedSpectra Spectra(DataShape input) =>
        new(input, WindowedSpectra.Hann(Length, Length - 1), Hop, Bins(input));

    private int[] Bins(DataShape input)
    {
        var rate = fs
            ?? input.SamplingRate
            ?? (fmin is null && fmax is null ? 1 : throw new InputException(
                $"{step.Name()} needs the sampling rate for fmin and fmax. Give the data set a sampling_rate."));
        int[] bins = [.. Enumerable.Range(0, (Length / 2) + 1)
            .Where(bin => !(bin * rate / Length < fmin || bin * rate / Length > fmax))];
        return bins.Length > 0
            ? bins
            : throw new InputException(
                $"{step.Name()} has no frequency between fmin and fmax: "
                + $"its window gives one every {rate / Length:G4} Hz, up to {rate / 2:G4} Hz. "
                + "Widen the range, or use a longer window.");
    }
}
