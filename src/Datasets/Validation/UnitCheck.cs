using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry;

namespace SpdBench.Datasets.Validation;

/// <summary>Finds files and channels that are orders of magnitude off the rest, as another unit makes them.</summary>
internal sealed class UnitCheck
{
    /// <summary>People and amplifiers differ by less, and millivolts from microvolts by more.</summary>
    private const double MaxFileRatio = 100;
    private const double MaxChannelRatio = 1e4;
    private const int SampledSteps = 2000;

    private readonly List<(string File, double Amplitude)> _files = [];

    public static double OfMatrix(double[] matrix, int n) => Math.Sqrt(Matrix.Trace(matrix, n) / n);

    /// <summary>The mean step from one value to the next, which an offset or a drift does not change.</summary>
    public static double OfSignal(double[] signal)
    {
        var stride = Math.Max(1, signal.Length / SampledSteps);
        var sum = 0.0;
        var count = 0;
        for (var time = 1; time < signal.Length; time += stride)
        {
            sum += Math.Abs(signal[time] - signal[time - 1]);
            count++;
        }

        return sum / Math.Max(count, 1);
    }

    /// <summary>Warns if a file's channels cannot share a unit, and gives their usual amplitude.</summary>
    public static double? OfChannels(IEnumerable<(string Name, double[] Signal)> channels, DataFileContext file)
    {
        var live = channels.Select(channel => (channel.Name, Amplitude: OfSignal(channel.Signal)))
            .Where(channel => channel.Amplitude > 0)
            .OrderBy(channel => channel.Amplitude)
            .ToArray();
        if (live.Length == 0)
        {
            return null;
        }

        if (live[^1].Amplitude > MaxChannelRatio * live[0].Amplitude)
        {
            file.Warnings.Count(
                "files whose channels are orders of magnitude apart, as with different units (tesla and volts) or a dead channel; "
                + "shrinkage and most steps then ignore the small ones. Scale them to like sizes, or choose one kind under 'channels'",
                $"'{live[^1].Name}' is {Ratio(live[^1].Amplitude / live[0].Amplitude)} times '{live[0].Name}' in {file.Name}");
        }

        return live[live.Length / 2].Amplitude;
    }

    public void Add(string file, double? amplitude)
    {
        if (amplitude is > 0 and < double.PositiveInfinity)
        {
            _files.Add((file, amplitude.Value));
        }
    }

    public void Finish(WarningList warnings)
    {
        var usual = _files.OrderBy(file => file.Amplitude).ElementAtOrDefault((_files.Count - 1) / 2);
        foreach (var (file, amplitude) in _files)
        {
            var ratio = Math.Max(amplitude / usual.Amplitude, usual.Amplitude / amplitude);
            if (ratio > MaxFileRatio)
            {
                warnings.Count(
                    "files whose values are orders of magnitude off the rest, as with another unit (volts for microvolts); "
                    + "save them in the same unit",
                    $"{file} is {Ratio(ratio)} times {(amplitude > usual.Amplitude ? "larger" : "smaller")} than {usual.File}");
            }
        }
    }

    private static string Ratio(double ratio) => $"about {LabelText.Number($"{ratio:G1}"):#,0}";
}
