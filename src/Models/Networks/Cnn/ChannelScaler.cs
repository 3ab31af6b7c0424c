using System.Numerics.Tensors;
using SpdBench.Datasets.Samples;

namespace SpdBench.Models.Networks.Cnn;

/// <summary>Gives each channel the mean 0 and the variance 1 over the training set, as Glorot's initialisation assumes.</summary>
internal sealed class ChannelScaler(double[] means, double[] deviations)
{
    public static ChannelScaler None(int channels) => new(new double[channels], [.. Enumerable.Repeat(1.0, channels)]);

    public static ChannelScaler Fit(SampleSet train)
    {
        var (channels, times) = (train.Shape.Dims[0], train.Shape.Dims[1]);
        var (means, deviations, values) = (new double[channels], new double[channels], new double[train.Count * times]);
        for (var channel = 0; channel < channels; channel++)
        {
            for (var row = 0; row < train.Count; row++)
            {
                train[row].Slice(channel * times, times).CopyTo(values.AsSpan(row * times));
            }

            means[channel] = TensorPrimitives.Average<double>(values);
            deviations[channel] = values.AsSpan().ContainsAnyExcept(values[0]) ? TensorPrimitives.StdDev<double>(values) : 1;
        }

        return new(means, deviations);
    }

    /// <summary>[rows, channels, times].</summary>
    public float[] Apply(SampleSet samples, int[] rows)
    {
        var (size, times) = (samples.Shape.Size, samples.Shape.Dims[1]);
        var (values, scaled) = (new float[rows.Length * size], new double[times]);
        foreach (var (index, row) in rows.Index())
        {
            for (var channel = 0; channel < means.Length; channel++)
            {
                TensorPrimitives.Subtract(samples[row].Slice(channel * times, times), means[channel], scaled);
                TensorPrimitives.Divide(scaled, deviations[channel], scaled);
                TensorPrimitives.ConvertTruncating<double, float>(scaled, values.AsSpan((index * size) + (channel * times)));
            }
        }

        return values;
    }
}
