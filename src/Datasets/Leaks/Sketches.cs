using System.Numerics.Tensors;
using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Leaks;

/// <summary>
/// A few numbers for each sample, whose distances stand for the samples' own. A matrix's or signal's overall gain plays
/// no part.
/// </summary>
internal sealed class Sketches
{
    private const int MaxWidth = 64;
    private const int MaxChannels = 10;

    private readonly float[] _values;
    private readonly int _width;

    private Sketches(SampleSet samples, int width, Sketcher sketcher, CancellationToken cancellation)
    {
        _width = width;
        _values = new float[samples.Count * width];
        var sketch = new double[width];
        for (var row = 0; row < samples.Count; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            sketcher(samples[row], sketch);
            foreach (var (index, value) in sketch.Index())
            {
                _values[(row * width) + index] = float.IsFinite((float)value) ? (float)value : 0;
            }
        }
    }

    private delegate void Sketcher(ReadOnlySpan<double> sample, Span<double> sketch);

    /// <summary>Whether they are made of the samples' own values, and not of their covariances.</summary>
    public bool AreOfValues { get; private init; } = true;

    public static Sketches OfValues(SampleSet samples, CancellationToken cancellation)
    {
        var places = Places(samples.Shape);
        var sketcher = samples.Shape.Kind switch
        {
            DataKind.Matrices => OfMatrix(samples.Shape.Dims[0], places),
            DataKind.Signals => OfSignal(samples.Shape.Dims[1], places),
            _ => Standardised(samples, places),
        };
        return new(samples, places.Length, sketcher, cancellation);
    }

    /// <summary>
    /// Of the covariances of some channels, which stay much the same when a signal is tapered, shifted, reversed or
    /// negated.
    /// </summary>
    public static Sketches OfCovariances(SampleSet signals, CancellationToken cancellation)
    {
        var times = signals.Shape.Dims[1];
        var n = Math.Min(signals.Shape.Dims[0], MaxChannels);
        var places = Places(DataShape.Matrices(n));
        var ofMatrix = OfMatrix(n, places);
        var centred = new double[n * times];
        var covariance = new double[n * n];
        void Sketch(ReadOnlySpan<double> sample, Span<double> sketch)
        {
            for (var row = 0; row < n; row++)
            {
                var channel = sample.Slice(row * signals.Shape.Dims[0] / n * times, times);
                TensorPrimitives.Subtract(channel, TensorPrimitives.Average(channel), centred.AsSpan(row * times, times));
                for (var column = 0; column <= row; column++)
                {
                    covariance[(row * n) + column] = TensorPrimitives.Dot<double>(
                        centred.AsSpan(row * times, times), centred.AsSpan(column * times, times));
                }
            }

            ofMatrix(covariance, sketch);
        }

        return new(signals, places.Length, Sketch, cancellation) { AreOfValues = false };
    }

    /// <summary>
    /// All of a small sample's entries, or the same random few of every large one; of a matrix, from its lower
    /// triangle.
    /// </summary>
    public static int[] Places(DataShape shape)
    {
        var width = shape.Dims[^1];
        var random = new RandomState(0);
        var candidates = shape.Size <= 4 * MaxWidth
            ? random.Permutation(shape.Size)
            : Enumerable.Range(0, 16 * MaxWidth).Select(_ => random.Below(shape.Size));
        return [.. candidates.Where(place => shape.Kind != DataKind.Matrices || place % width <= place / width)
            .Distinct()
            .Take(MaxWidth)
            .Order()];
    }

    public float Distance(int one, int other) => TensorPrimitives.Distance(Of(one), Of(other));

    /// <summary>A place along one direction, on which near copies lie side by side.</summary>
    public float Position(int row) => TensorPrimitives.Sum(Of(row));

    private ReadOnlySpan<float> Of(int row) => _values.AsSpan(row * _width, _width);

    /// <summary>Correlations, and the logarithm of each channel's amplitude over that of the one before.</summary>
    private static Sketcher OfMatrix(int n, int[] places) => (matrix, sketch) =>
    {
        foreach (var (index, place) in places.Index())
        {
            var (row, column) = Math.DivRem(place, n);
            sketch[index] = row == column
                ? Math.Log(matrix[place] / matrix[(row + n - 1) % n * (n + 1)]) / 2
                : matrix[place] / Math.Sqrt(matrix[row * (n + 1)]) / Math.Sqrt(matrix[column * (n + 1)]);
        }
    };

    /// <summary>Values less their channel's mean, scaled together to length 1.</summary>
    private static Sketcher OfSignal(int times, int[] places) => (signal, sketch) =>
    {
        var mean = 0.0;
        foreach (var (index, place) in places.Index())
        {
            if (index == 0 || place / times != places[index - 1] / times)
            {
                mean = TensorPrimitives.Average(signal.Slice(place / times * times, times));
            }

            sketch[index] = signal[place] - mean;
        }

        TensorPrimitives.Divide(sketch, TensorPrimitives.Norm<double>(sketch), sketch);
    };

    private static Sketcher Standardised(SampleSet samples, int[] places)
    {
        int[] rows = [.. Enumerable.Range(0, samples.Count).Where(row => row % ((samples.Count / 2000) + 1) == 0)];
        var columns = Array.ConvertAll(places, place => Array.ConvertAll(rows, row => samples[row][place]));
        var centres = Array.ConvertAll(columns, column => TensorPrimitives.Average<double>(column));
        var scales = Array.ConvertAll(columns, column => TensorPrimitives.StdDev<double>(column));
        return (sample, sketch) =>
        {
            foreach (var (index, place) in places.Index())
            {
                sketch[index] = (sample[place] - centres[index]) / scales[index];
            }
        };
    }
}
