using System.Numerics.Tensors;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Sleep;
using SpdBench.Geometry;

namespace SpdBench.Planning.Profiles;

/// <summary>
/// Gives a sample of any kind but vectors as a matrix, and as a signal where it is one, cut to a bounded size.
/// </summary>
internal sealed class SampleReader(SampleSet samples)
{
    public const int MaxChannels = 128;
    public const int MaxTimes = 8192;

    private readonly DataShape _shape = samples.Shape;

    public bool HasSignals => _shape.Kind is DataKind.Signals or DataKind.UnequalSignals;

    public int AllChannels => _shape.Kind switch
    {
        DataKind.Vectors => 0,
        DataKind.MatricesPerFrequency => _shape.Dims[1],
        DataKind.SleepEpochs => Triangle.Side(_shape.Dims[2]),
        _ => _shape.Dims[0],
    };

    public int Channels => Math.Min(AllChannels, MaxChannels);

    /// <summary>Numbered from 1 where the data do not name them.</summary>
    public IReadOnlyList<string> Names => _shape.Channels is { } names && names.Count == AllChannels
        ? [.. names.Take(Channels)]
        : [.. Enumerable.Range(1, Channels).Select(number => $"{number}")];

    public int TimesOf(int row) => Math.Min(
        MaxTimes, _shape.Kind == DataKind.Signals ? _shape.Dims[1] : Padding.Times(samples[row], AllChannels));

    /// <summary>[channels, times].</summary>
    public double[] Signal(int row, int times) => Corner(samples[row], _shape.Dims[1], times);

    /// <summary>[channels, channels]: the covariance, or the mean over frequencies or an epoch's seconds.</summary>
    public double[] Covariance(int row)
    {
        var result = new double[Channels * Channels];
        if (HasSignals)
        {
            var times = TimesOf(row);
            Matrix.Covariance(Signal(row, times), result, Channels, times, ddof: 0);
            return result;
        }

        var size = AllChannels * AllChannels;
        var matrices = _shape.Kind == DataKind.SleepEpochs ? Unfiltered(row) : samples[row];
        var count = matrices.Length / size;
        for (var index = 0; index < count; index++)
        {
            var corner = Corner(matrices.Slice(index * size, size), AllChannels, Channels);
            TensorPrimitives.MultiplyAdd(corner, 1.0 / count, result, result);
        }

        return result;
    }

    private double[] Unfiltered(int row)
    {
        var layout = EpochLayout.Of(_shape);
        var matrices = new double[layout.Segments * AllChannels * AllChannels];
        Triangle.Unpack(samples[row][..(layout.Segments * layout.TriangleSize)], AllChannels, matrices);
        return matrices;
    }

    private double[] Corner(ReadOnlySpan<double> values, int width, int columns)
    {
        var corner = new double[Channels * columns];
        for (var channel = 0; channel < Channels; channel++)
        {
            values.Slice(channel * width, columns).CopyTo(corner.AsSpan(channel * columns));
        }

        return corner;
    }
}
