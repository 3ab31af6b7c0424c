using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Signals;

[Step(
    "cospectra",
    "One matrix for each frequency: the real part of Welch's cross-spectra, over symmetric Hann windows.",
    DataKind.Signals)]
public sealed class Cospectra : StatelessTransformer
{
    [Parameter(WelchWindows.WindowSummary, Min = 3, Max = 65536)]
    public int Window { get; init; } = 128;

    [Parameter(WelchWindows.OverlapSummary, Min = 0, Max = 1)]
    public double Overlap { get; init; } = 0.75;

    [Parameter(WelchWindows.FminSummary, Min = 0)]
    public double? Fmin { get; init; }

    [Parameter(WelchWindows.FmaxSummary, Positive = true)]
    public double? Fmax { get; init; }

    [Parameter(WelchWindows.FsSummary, Positive = true)]
    public double? Fs { get; init; }

    [Parameter(
        "How far each matrix moves towards a multiple of the identity. A little keeps it positive definite when there are more channels than windows.",
        Min = 0,
        Max = 1)]
    public double Shrinkage { get; init; }

    private WelchWindows Windows => new(this, Window, Overlap, Fmin, Fmax, Fs);

    public override DataShape OutputShape(DataShape input, SampleLabels labels) => Windows.OutputShape(input);

    protected override SampleMap Prepare(DataShape input)
    {
        var spectra = Windows.Spectra(input);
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
}
