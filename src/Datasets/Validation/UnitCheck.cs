using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry;

namespace SpdBench.Datasets.Validation;

/// <summary>Finds files and channels that are orders of magnitude off the rest, as another unit makes them.</summary>
internal sealed class UnitCheck
{
    /// <summary>People and amplifiers differ by less, and millivolts from microvolts by more.</summary>
    private const double MaxSignalRatio = 50;
    private const double MaxMatrixRatio = 500;
    private const double MinGap = 5;
    private const double MaxChannelRatio = 1e4;
    private const int SampledSteps = 2000;

    private readonly List<(string File, double Amplitude)> _files = [];

    public static double? OfSample(double[] sample, DataShape shape) => shape.Kind switch
    {
        DataKind.Matrices => Matrix.Trace(sample, shape.Dims[0]) / shape.Dims[0],
        DataKind.Signals => sample.Chunk(sample.Length / shape.Dims[0]).Select(OfSignal).Order().ElementAt(shape.Dims[0] / 2),
        DataKind.Vectors => sample.Select(Math.Abs).Order().ElementAt(sample.Length / 2),
        _ => null,
    };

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

    public void Finish(DataKind kind, WarningList warnings)
    {
        var sorted = _files.OrderBy(file => file.Amplitude).ToArray();
        var middle = (sorted.Length - 1) / 2;
        var limit = MaxRatio(kind);
        foreach (var direction in sorted.Length > 1 ? new[] { 1, -1 } : [])
        {
            // Files may differ widely by nature, but then by degrees. Another unit sets some apart.
            var isApart = false;
            for (var at = middle + direction; at >= 0 && at < sorted.Length; at += direction)
            {
                double RatioTo(int other) => Math.Pow(sorted[at].Amplitude / sorted[other].Amplitude, direction);
                isApart |= RatioTo(at - direction) > MinGap || RatioTo(middle) > limit * limit;
                if (isApart && RatioTo(middle) > limit)
                {
                    warnings.Count(
                        "files whose values are orders of magnitude off the rest, as with another unit (volts for microvolts); "
                        + "save them in the same unit",
                        $"{sorted[at].File} is {Ratio(RatioTo(middle))} times {(direction > 0 ? "larger" : "smaller")} than "
                        + $"{sorted[middle].File}");
                }
            }
        }
    }

    /// <summary>By how much samples in one unit may differ.</summary>
    public static double MaxRatio(DataKind kind) => kind == DataKind.Signals ? MaxSignalRatio : MaxMatrixRatio;

    public static string Ratio(double ratio) =>
        ratio < 1e9 ? $"about {LabelText.Number($"{ratio:G1}"):#,0}" : $"about {ratio:0e0}";
}
