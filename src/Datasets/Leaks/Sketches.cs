using System.Numerics.Tensors;
using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Leaks;

/// <summary>A few numbers for each sample, whose distances stand for the samples' own. A matrix's or signal's overall gain plays no part.</summary>
internal sealed class Sketches
{
    private const int MaxWidth = 64;

    private readonly float[] _values;
    private readonly int _width;

    public Sketches(SampleSet samples, CancellationToken cancellation)
    {
        var shape = samples.Shape;
        var places = Places(shape);
        _width = places.Length;
        _values = new float[samples.Count * _width];
        var (centres, scales) = shape.Kind is DataKind.Matrices or DataKind.Signals ? ([], []) : Moments(samples, places);
        var sketch = new double[_width];
        for (var row = 0; row < samples.Count; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            var sample = samples[row];
            foreach (var (index, place) in places.Index())
            {
                sketch[index] = shape.Kind switch
                {
                    DataKind.Matrices => OfMatrix(sample, shape.Dims[0], place),
                    DataKind.Signals => sample[place] - sample[Math.Max(place - 1, 0)],
                    _ => (sample[place] - centres[index]) / scales[index],
                };
            }

            var gain = shape.Kind == DataKind.Signals ? TensorPrimitives.Norm<double>(sketch) : 1;
            foreach (var (index, value) in sketch.Index())
            {
                _values[(row * _width) + index] = double.IsFinite(value / gain) ? (float)(value / gain) : 0;
            }
        }
    }

    public float Distance(int one, int other) => TensorPrimitives.Distance(Of(one), Of(other));

    /// <summary>A place along one direction, on which near copies lie side by side.</summary>
    public float Position(int row) => TensorPrimitives.Sum(Of(row));

    private ReadOnlySpan<float> Of(int row) => _values.AsSpan(row * _width, _width);

    /// <summary>All of a small sample's entries, or the same random few of every large one; of a matrix, from its lower triangle.</summary>
    private static int[] Places(DataShape shape)
    {
        var width = shape.Dims[^1];
        bool IsUsed(int place) => shape.Kind switch
        {
            DataKind.Matrices => place % width <= place / width,
            DataKind.Signals => place % width > 0 || width == 1,
            _ => true,
        };

        var random = new RandomState(0);
        var candidates = shape.Size <= 4 * MaxWidth
            ? random.Permutation(shape.Size)
            : Enumerable.Range(0, 16 * MaxWidth).Select(_ => random.Below(shape.Size));
        return [.. candidates.Where(IsUsed).Distinct().Take(MaxWidth).Order()];
    }

    /// <summary>A correlation, or the logarithm of a channel's amplitude over that of the one before.</summary>
    private static double OfMatrix(ReadOnlySpan<double> matrix, int n, int place)
    {
        var (row, column) = Math.DivRem(place, n);
        return row == column
            ? Math.Log(matrix[place] / matrix[(row + n - 1) % n * (n + 1)]) / 2
            : matrix[place] / Math.Sqrt(matrix[row * (n + 1)]) / Math.Sqrt(matrix[column * (n + 1)]);
    }

    private static (double[] Centres, double[] Scales) Moments(SampleSet samples, int[] places)
    {
        var centres = new double[places.Length];
        var scales = new double[places.Length];
        int[] rows = [.. Enumerable.Range(0, samples.Count).Where(row => row % ((samples.Count / 2000) + 1) == 0)];
        foreach (var (index, place) in places.Index())
        {
            var values = Array.ConvertAll(rows, row => samples[row][place]);
            centres[index] = TensorPrimitives.Average<double>(values);
            scales[index] = TensorPrimitives.StdDev<double>(values);
        }

        return (centres, scales);
    }
}
