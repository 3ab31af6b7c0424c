using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Datasets.Sleep;

/// <summary>The keys under <c>sleep</c>, which make a data set's recordings into scored epochs.</summary>
public sealed class SleepOptions : IValidated
{
    public const int MaxSignals = 32;
    public const int MaxBands = 16;

    private static readonly string[] WakeNames = ["Awake", "Wake", "W"];

    [Parameter("Paths or globs of the EDF+ files that hold the stages. Left out, each recording holds its own.")]
    public IReadOnlyList<string>? Hypnograms { get; init; }

    [Parameter("Each annotation's text with its class. Epochs with any other text are cut out.")]
    public IReadOnlyDictionary<string, string> Stages { get; init; } = new Dictionary<string, string>
    {
        ["Sleep stage W"] = "Awake",
        ["Sleep stage 1"] = "N1",
        ["Sleep stage 2"] = "N2",
        ["Sleep stage 3"] = "N3",
        ["Sleep stage 4"] = "N3",
        ["Sleep stage N1"] = "N1",
        ["Sleep stage N2"] = "N2",
        ["Sleep stage N3"] = "N3",
        ["Sleep stage R"] = "REM",
    };

    [Parameter("The length of a scored epoch.", Min = 1, Max = 120)]
    public int EpochSeconds { get; init; } = 30;

    [Parameter("Each [low, high] in Hz. They follow the unfiltered signals.", Positive = true)]
    public IReadOnlyList<IReadOnlyList<double>> Bands { get; init; } = [[0.5, 4], [4, 8], [8, 13], [13, 22], [22, 30], [30, 45]];

    [Parameter("Keep only this much wake before the first sleep and after the last. Left out, all is kept.", Min = 0, Max = 1e5)]
    public double? WakeMinutes { get; init; }

    public void Validate()
    {
        if (Bands.Count > MaxBands)
        {
            throw new InputException($"sleep.bands has {Bands.Count} bands; the limit is {MaxBands}.");
        }

        if (Bands.Any(band => !(band is [var low, var high] && low < high)))
        {
            throw new InputException("each of sleep.bands must be [low, high] in Hz, as in [[0.5, 4], [4, 8]].");
        }

        if (Stages.Count == 0 || Hypnograms is [])
        {
            throw new InputException("sleep.stages and sleep.hypnograms cannot be empty. Leave the key out instead.");
        }

        if (WakeMinutes is not null && !Stages.Values.Any(IsWake))
        {
            throw new InputException($"sleep.wake_minutes needs a class named one of {string.Join(", ", WakeNames)}.");
        }
    }

    internal static bool IsWake(string stage) => WakeNames.Contains(stage, StringComparer.OrdinalIgnoreCase);

    /// <exception cref="InputException">The signals are too many or too slowly sampled.</exception>
    internal EpochLayout Layout(int signals, double samplingRate)
    {
        // Files state a rate as samples over seconds, which in MASS is a little off 256.
        var layout = new EpochLayout(Bands.Count + 1, EpochSeconds, signals, Math.Round(samplingRate));
        var problem =
            signals > MaxSignals
                ? $"there are {signals} signals; the limit for sleep epochs is {MaxSignals}. Choose fewer under 'channels'."
            : layout.SegmentSamples <= signals
                ? $"a second has {layout.SegmentSamples} samples, too few for the covariance of {signals} signals. Choose fewer or faster ones under 'channels'."
            : Bands.FirstOrDefault(band => 2 * band[1] >= samplingRate) is { } band
                ? $"the band {band[0]}–{band[1]} Hz needs a rate above {2 * band[1]} Hz, and the signals have {samplingRate:G6} Hz. List lower bands under sleep.bands."
            : null;
        return problem is null ? layout : throw new InputException(problem);
    }
}
