using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Recordings;

namespace SpdBench.Datasets.Epoching;

/// <summary>Warns of what will trouble a pipeline later, while the cause can still be named.</summary>
internal static class SignalTraps
{
    public const string Shrink = "Give 'covariances' a shrinkage estimator, such as oas.";

    private const int MaxCodes = 16;
    private const int MinSamplesPerCode = 10;

    /// <param name="kept">The recording's channels that are used.</param>
    /// <param name="rows">An epoch's channels, with those of every band.</param>
    public static void Check(Recording recording, IEnumerable<string> kept, int times, int rows, DataFileContext file)
    {
        // Shrinkage would only hide swapped axes, of which there is a warning already.
        if (rows >= times && file.Findings.OtherAxes is null)
        {
            file.Warnings.Add(
                $"an epoch has {rows} channels but only {times} time samples, which makes covariances singular. "
                + $"{Shrink} Fewer channels or a longer 'window' also cure it.");
        }

        foreach (var bad in recording.Bads.Intersect(kept))
        {
            file.Warnings.Count(
                "channels kept although their file marks them as bad; list them under 'bads' to leave them out",
                $"'{bad}' in {file.Name}");
        }
    }

    public static void CheckValues(string channel, double[] signal, DataFileContext file)
    {
        if (!signal.AsSpan().ContainsAnyExcept(signal[0]))
        {
            file.Warnings.Count(
                "flat channels, which make covariances singular; list them under 'bads'", $"'{channel}' in {file.Name}");
        }
        else if (file.Spec.Channels is null && HoldsCodes(signal))
        {
            file.Warnings.Count(
                "channels kept although they hold a few whole numbers, as labels or triggers do; "
                + "list them under 'bads' if they are no signals",
                $"'{channel}' in {file.Name}");
        }
    }

    private static bool HoldsCodes(double[] signal)
    {
        var codes = new HashSet<double> { signal[0] };
        var changes = 0;
        for (var time = 1; time < signal.Length && codes.Count <= MaxCodes; time++)
        {
            if (signal[time] != signal[time - 1])
            {
                codes.Add(signal[time]);
                changes++;
            }
        }

        return codes.Count <= MaxCodes && codes.All(double.IsInteger) && changes * MinSamplesPerCode < signal.Length;
    }
}
