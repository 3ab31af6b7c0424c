using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Loading;

/// <summary>Makes one set of signals, whether or not they are equally long.</summary>
internal static class SignalLengths
{
    /// <param name="sizes">The number of values in each signal.</param>
    public static SampleSet Gather(
        DataShape shape, ISampleStore signals, List<int> sizes, SampleLabels labels, WarningList warnings)
    {
        var channels = shape.Dims[0];
        var lengths = sizes.ConvertAll(size => size / channels);
        var longest = lengths.Max();
        shape = shape with { Dims = [channels, longest] };
        if (lengths.Min() == longest)
        {
            return new SampleSet(shape, signals, labels);
        }

        var padded = (long)sizes.Count * shape.Size;
        SampleBuffer.CheckSize(sizes.Count, padded);
        DataLimits.CheckExpansion(
            padded * sizeof(double), sizes.Sum(size => (long)size) * sizeof(double), "padded to the longest signal");
        warnings.Add(
            $"the signals have from {lengths.Min():N0} to {longest:N0} time samples, so a pipeline must start with 'covariances', "
            + "which uses all of each. For other steps, crop them to one length with 'window'.");
        if (labels.Labels is { } classes && ClassesDiffer(lengths, classes))
        {
            warnings.Add(
                "the classes differ in the length of their signals. A shorter signal gives a noisier covariance, "
                + "so a model may learn the length and nothing else. Crop them with 'window'.");
        }

        return new SampleSet(shape with { Kind = DataKind.UnequalSignals }, Padding.Of(signals, channels, longest), labels);
    }

    /// <summary>Whether the class explains over half of the variance of the lengths, and far more than chance would.</summary>
    private static bool ClassesDiffer(List<int> lengths, int[] classes)
    {
        var mean = lengths.Average();
        var groups = lengths.Zip(classes).GroupBy(pair => pair.Second, pair => pair.First).ToArray();
        var between = groups.Sum(group => group.Count() * Math.Pow(group.Average() - mean, 2));
        var explained = between / lengths.Sum(length => Math.Pow(length - mean, 2));
        var byChance = (groups.Length - 1.0) / (lengths.Count - 1);
        return explained > Math.Max(0.5, 3 * byChance);
    }
}
