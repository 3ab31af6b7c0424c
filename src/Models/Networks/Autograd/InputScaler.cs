using System.Buffers;
using System.Numerics.Tensors;
using SpdBench.Datasets.Samples;

namespace SpdBench.Models.Networks.Autograd;

/// <summary>Cuts a sample into equal rows, and gives each (value − mean)/deviation.</summary>
internal sealed record InputScaler(double[] Means, double[] Deviations)
{
    public static InputScaler None { get; } = new([], []);

    public static InputScaler Times(double factor) => factor == 1 ? None : new([0], [1 / factor]);

    /// <summary>
    /// Gives each channel or feature the mean 0 and the variance 1 over the training set; matrices, the mean eigenvalue 1.
    /// </summary>
    public static InputScaler Fit(SampleSet train)
    {
        if (train.Shape.Kind is DataKind.Matrices or DataKind.MatricesPerFrequency)
        {
            var size = TypicalSize(train);
            return size > 0 ? new([0], [size]) : None;
        }

        var rows = train.Shape.Dims[0];
        var length = train.Shape.Size / rows;
        var means = new double[rows];
        var deviations = new double[rows];
        var values = new double[checked(train.Count * length)];
        for (var row = 0; row < rows; row++)
        {
            for (var sample = 0; sample < train.Count; sample++)
            {
                train[sample].Slice(row * length, length).CopyTo(values.AsSpan(sample * length));
            }

            means[row] = TensorPrimitives.Average<double>(values);
            deviations[row] = values.AsSpan().ContainsAnyExcept(values[0]) ? TensorPrimitives.StdDev<double>(values) : 1;
        }

        return new(means, deviations);
    }

    /// <summary>The mean eigenvalue of matrices, or the root mean square of other samples.</summary>
    public static double TypicalSize(SampleSet samples)
    {
        var rows = Enumerable.Range(0, samples.Count);
        if (samples.Shape.Kind is not (DataKind.Matrices or DataKind.MatricesPerFrequency))
        {
            return Math.Sqrt(rows.Average(row => TensorPrimitives.SumOfSquares(samples[row])) / samples.Shape.Size);
        }

        var n = samples.Shape.Dims[^1];
        var matrices = Enumerable.Range(0, samples.Shape.Size / (n * n));
        return rows.Average(
            row => matrices.Average(index => Geometry.Matrix.Trace(samples[row].Slice(index * n * n, n * n), n))) / n;
    }

    /// <summary>The least power of 1000 that makes signals vary by 0.1 or more.</summary>
    public static double UnitFactor(SampleSet signals)
    {
        if (signals.Shape is not { Kind: DataKind.Signals, Dims: [var channels, var times] })
        {
            return 1;
        }

        // The median is not moved by a bad channel, nor a deviation by an offset.
        var deviations = new double[checked(signals.Count * channels)];
        for (var row = 0; row < deviations.Length; row++)
        {
            deviations[row] = TensorPrimitives.StdDev(signals[row / channels].Slice(row % channels * times, times));
        }

        Array.Sort(deviations);
        var typical = deviations[deviations.Length / 2];
        return typical is > 0 and < 0.1 ? Math.Pow(1000, Math.Ceiling(Math.Log(0.1 / typical, 1000))) : 1;
    }

    public void Apply(ReadOnlySpan<double> sample, Span<double> scaled)
    {
        sample.CopyTo(scaled);
        for (var row = 0; row < Means.Length; row++)
        {
            var length = sample.Length / Means.Length;
            var values = scaled.Slice(row * length, length);
            TensorPrimitives.Subtract(values, Means[row], values);
            TensorPrimitives.Divide(values, Deviations[row], values);
        }
    }

    public void Apply(ReadOnlySpan<double> sample, Span<float> scaled)
    {
        using var memory = MemoryPool<double>.Shared.Rent(sample.Length);
        var exact = memory.Memory.Span[..sample.Length];
        Apply(sample, exact);
        TensorPrimitives.ConvertTruncating<double, float>(exact, scaled);
    }
}
