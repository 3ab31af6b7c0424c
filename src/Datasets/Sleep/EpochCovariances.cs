using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SpdBench.Datasets.Signals;
using SpdBench.Geometry;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Sleep;

/// <summary>
/// Makes a night into samples, a second at a time. The kept epochs are spliced together, each signal is standardised over
/// all of them, and each band is filtered once, forwards, from rest.
/// </summary>
internal sealed class EpochCovariances
{
    private readonly NightSignals _signals;
    private readonly IReadOnlyList<ScoredEpoch> _epochs;
    private readonly IirFilter[] _filters;
    private readonly (double Mean, double Deviation)[] _moments;
    private readonly int _groups;

    public EpochCovariances(Night night, SleepOptions options)
        : this(NightSignals.Of(night.Signals), night.SamplingRate, night.Epochs, options)
    {
    }

    /// <exception cref="InputException">The options do not suit the night, or a signal is flat or not finite.</exception>
    public EpochCovariances(NightSignals signals, double samplingRate, IReadOnlyList<ScoredEpoch> epochs, SleepOptions options)
    {
        _signals = signals;
        _epochs = epochs;
        Layout = options.Layout(signals.Count, samplingRate);
        _filters = [.. options.Bands.Select(band => Butterworth.BandPass(band[0], band[1], samplingRate))];
        _moments = Moments();
        _groups = (Layout.Signals + Vector<double>.Count - 1) / Vector<double>.Count;
    }

    public EpochLayout Layout { get; }

    /// <summary>Each epoch's values, as <see cref="EpochLayout"/> describes them.</summary>
    public IEnumerable<double[]> Samples()
    {
        var filters = Array.ConvertAll(_filters, filter => new BandFilter(filter, _groups));
        var raw = new Vector<double>[Layout.SegmentSamples * _groups];
        var filtered = new Vector<double>[Layout.SegmentSamples * _groups];
        foreach (var epoch in _epochs)
        {
            var sample = new double[Layout.EpochTokens * Layout.TriangleSize];
            for (var segment = 0; segment < Layout.Segments; segment++)
            {
                Standardise(
                    epoch.Start + (segment * Layout.SegmentSamples), MemoryMarshal.Cast<Vector<double>, double>(raw.AsSpan()));
                for (var band = 1; band < Layout.Bands; band++)
                {
                    filters[band - 1].Apply(raw, filtered);
                    Covariance(filtered, sample.AsSpan(((band * Layout.Segments) + segment) * Layout.TriangleSize));
                }

                Covariance(raw, sample.AsSpan(segment * Layout.TriangleSize));
            }

            yield return sample;
        }
    }

    /// <summary>Fills [times, signals padded to whole vectors] with the second that begins at <paramref name="start"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void Standardise(int start, Span<double> segment)
    {
        var width = segment.Length / Layout.SegmentSamples;
        for (var signal = 0; signal < _moments.Length; signal++)
        {
            var values = _signals.Stretch(signal, start, Layout.SegmentSamples);
            var mean = _moments[signal].Mean;
            var scale = 1 / _moments[signal].Deviation;
            for (var time = 0; time < values.Length; time++)
            {
                segment[(time * width) + signal] = (values[time] - mean) * scale;
            }
        }
    }

    /// <summary>In one pass: the variance is the mean of the epochs' variances, plus the variance of their means.</summary>
    private (double Mean, double Deviation)[] Moments()
    {
        var centred = new double[Layout.Segments * Layout.SegmentSamples];
        var means = Enumerable.Range(0, _signals.Count).Select(_ => new double[_epochs.Count]).ToArray();
        var variances = new double[_signals.Count];
        foreach (var (index, epoch) in _epochs.Index())
        {
            for (var signal = 0; signal < _signals.Count; signal++)
            {
                var values = _signals.Stretch(signal, epoch.Start, centred.Length);
                TensorPrimitives.Subtract(values, means[signal][index] = TensorPrimitives.Average(values), centred);
                variances[signal] += TensorPrimitives.SumOfSquares<double>(centred) / centred.Length / _epochs.Count;
            }
        }

        return [.. means.Select((parts, signal) =>
        {
            var mean = parts.Average();
            var deviation = Math.Sqrt(variances[signal] + parts.Average(part => (part - mean) * (part - mean)));
            return double.IsFinite(deviation) && deviation > 1e-12 * Math.Abs(mean)
                ? (mean, deviation)
                : throw new InputException(
                    $"signal {signal + 1} of 'channels' {(double.IsFinite(deviation) ? "is flat all night" : "holds NaN or an infinite value")}. Leave it out, or this recording.");
        })];
    }

    /// <summary>ZZᵀ / (T − 1), Z being the segment less each signal's mean. It overwrites the segment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Covariance(Span<Vector<double>> segment, Span<double> triangle)
    {
        var times = Layout.SegmentSamples;
        var n = Layout.Signals;
        var width = _groups * Vector<double>.Count;
        for (var group = 0; group < _groups; group++)
        {
            var sum = Vector<double>.Zero;
            for (var index = group; index < segment.Length; index += _groups)
            {
                sum += segment[index];
            }

            var mean = sum / times;
            for (var index = group; index < segment.Length; index += _groups)
            {
                segment[index] -= mean;
            }
        }

        var values = MemoryMarshal.Cast<Vector<double>, double>(segment);
        Span<double> product = stackalloc double[width * width];
        Matrix.SymmetricProduct(values, values, product, times, width, 1.0 / (times - 1));
        for (var row = 1; row < n; row++)
        {
            product.Slice(row * width, n).CopyTo(product[(row * n)..]);
        }

        Triangle.Pack(product[..(n * n)], n, triangle);
    }
}
