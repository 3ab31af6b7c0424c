using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Signals;

/// <summary>With c = Sᵢⱼ/√(SᵢᵢSⱼⱼ), for the cross-spectrum S.</summary>
public enum CoherenceKind
{
    /// <summary>|c|².</summary>
    Ordinary,

    /// <summary>(Re c)².</summary>
    Instantaneous,

    /// <summary>(Im c)²/(1 − (Re c)²).</summary>
    Lagged,

    /// <summary>(Im c)².</summary>
    Imaginary,
}

[Step(
    "coherences",
    "One matrix for each frequency: the squared coherence of each pair of channels, from Welch's cross-spectra.",
    DataKind.Signals)]
public sealed class Coherences : StatelessTransformer
{
    /// <summary>
    /// pyRiemann's floor under the divisor of lagged coherence, but relative, so that the unit does not matter.
    /// </summary>
    private const double LeastDivisor = 1e-10;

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
        "The kind of coherence. Lagged and imaginary ones are not positive definite: follow them with vectorize.")]
    public CoherenceKind Coh { get; init; }

    private WelchWindows Windows => new(this, Window, Overlap, Fmin, Fmax, Fs);

    public override DataShape OutputShape(DataShape input, SampleLabels labels)
    {
        var output = Windows.OutputShape(input);
        return Windows.Count(input) > 1
            ? output
            : throw new InputException(
                $"coherences has room for only one window of {Windows.Length} time samples, "
                + "in which all channels are fully coherent. Use a shorter window.");
    }

    protected override SampleMap Prepare(DataShape input)
    {
        var spectra = Windows.Spectra(input);
        return (sample, output) =>
        {
            foreach (var (index, coefficients) in spectra.Of(sample, removeMeans: false).Index())
            {
                var matrix = Coherence(coefficients);
                matrix.Values.CopyTo(output[(index * matrix.Values.Length)..]);
            }
        };
    }

    /// <param name="coefficients">
    /// [channels, 2 × windows]: each window's real part, and then its imaginary part.
    /// </param>
    private DenseMatrix Coherence(DenseMatrix coefficients)
    {
        var timesI = DenseMatrix.Create(
            coefficients.Rows,
            coefficients.Columns,
            (row, column) => column % 2 == 0 ? -coefficients[row, column + 1] : coefficients[row, column - 1]);
        var real = coefficients.TimesTransposed(coefficients);
        var imaginary = coefficients.TimesTransposed(timesI);
        var amplitudes = Array.ConvertAll(real.Diagonal(), Math.Sqrt);
        if (Array.IndexOf(amplitudes, 0) is >= 0 and var flat)
        {
            throw new InputException(
                $"channel number {flat + 1} is flat in a sample, so it has no coherence. List it under "
                + "the data set's 'bads'.");
        }

        return DenseMatrix.Create(real.Rows, real.Rows, (i, j) =>
        {
            var scale = amplitudes[i] * amplitudes[j];
            var inPhase = Math.Pow(real[i, j] / scale, 2);

            // One triangle serves both, so that the matrix is exactly symmetric.
            var outOfPhase = i == j ? 0 : Math.Pow(imaginary[Math.Min(i, j), Math.Max(i, j)] / scale, 2);
            return Coh switch
            {
                CoherenceKind.Ordinary => inPhase + outOfPhase,
                CoherenceKind.Instantaneous => inPhase,
                CoherenceKind.Lagged => outOfPhase / Math.Max(1 - inPhase, LeastDivisor),
                _ => outOfPhase,
            };
        });
    }
}
