using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;
using SpdBench.Datasets.Samples;
using SpdBench.Sweeps.Profiles;

namespace SpdBench.Planning.Profiles;

/// <summary>Each group's mean response and spectrum, over the length that all its signals have.</summary>
internal sealed class SignalCurves(
    SampleReader reader, DataShape shape, SampleChoice choice, CancellationToken cancellation)
{
    private const int MaxGroups = 12;
    private const int MaxPoints = 600;
    private const int MaxSegment = 512;
    private const int MinSegment = 8;

    private readonly int _times = choice.Rows.Min(reader.TimesOf);

    /// <summary>A long signal is averaged in blocks.</summary>
    public ChannelCurves Responses()
    {
        var block = (_times + MaxPoints - 1) / MaxPoints;
        var points = _times / block;
        var middles = Enumerable.Range(0, points).Select(point => (point * block) + ((block - 1) / 2.0));
        double[] at =
            [.. middles.Select(time => shape.SamplingRate is { } rate ? shape.StartTime + (time / rate) : time)];
        return Average(shape.SamplingRate is null ? "Time point" : "Time (s)", at, value => value, (signal, sums) =>
        {
            for (var point = 0; point < points; point++)
            {
                sums[point] += TensorPrimitives.Sum(signal.Slice(point * block, block)) / block;
            }
        });
    }

    /// <summary>Welch's one-sided density: Hann windows that overlap by about half, each less its mean.</summary>
    public ChannelCurves? Spectra()
    {
        var length = Math.Min(_times, MaxSegment);
        if (length < MinSegment)
        {
            return null;
        }

        var rate = shape.SamplingRate ?? 1;
        var window = Window.HannPeriodic(length);
        var buffer = new Complex[BitOperations.RoundUpToPowerOf2((uint)length)];
        var segments = (2 * _times / length) - 1;
        var scale = 2 / (rate * TensorPrimitives.SumOfSquares<double>(window) * segments);

        // The bins at 0 and at half the rate have no mirror image, and are left out.
        double[] at = [.. Enumerable.Range(1, (buffer.Length / 2) - 1).Select(bin => bin * rate / buffer.Length)];
        var axis = shape.SamplingRate is null ? "Cycles per time point" : "Frequency (Hz)";
        return Average(axis, at, power => 10 * Math.Log10(power), (signal, sums) =>
        {
            for (var index = 0; index < segments; index++)
            {
                var segment = signal.Slice(index * length / 2, length);
                var mean = TensorPrimitives.Sum(segment) / length;
                Array.Clear(buffer);
                for (var time = 0; time < length; time++)
                {
                    buffer[time] = (segment[time] - mean) * window[time];
                }

                Fourier.Forward(buffer, FourierOptions.NoScaling);
                for (var bin = 0; bin < sums.Length; bin++)
                {
                    sums[bin] += scale * buffer[bin + 1].MagnitudeSquared();
                }
            }
        });
    }

    /// <param name="show">From a mean to the value that is shown.</param>
    /// <param name="add">Adds one channel of one sample to that channel's sums.</param>
    private ChannelCurves Average(
        string axis, double[] at, Func<double, double> show, Action<ReadOnlySpan<double>, Span<double>> add)
    {
        var all = new double[reader.Channels * at.Length];
        List<GroupCurves> groups = [];
        foreach (var (name, places) in choice.ByGroup())
        {
            var sums = new double[all.Length];
            foreach (var place in places)
            {
                cancellation.ThrowIfCancellationRequested();
                var signal = reader.Signal(choice.Rows[place], _times);
                for (var channel = 0; channel < reader.Channels; channel++)
                {
                    add(signal.AsSpan(channel * _times, _times), sums.AsSpan(channel * at.Length, at.Length));
                }
            }

            TensorPrimitives.Add<double>(all, sums, all);
            if (groups.Count < MaxGroups)
            {
                groups.Add(new(name, Array.ConvertAll(sums, sum => show(sum / places.Length))));
            }
        }

        return new(axis, at, groups, Array.ConvertAll(all, sum => show(sum / choice.Rows.Length)));
    }
}
