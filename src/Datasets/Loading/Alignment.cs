using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Loading;

/// <summary>Makes each file's samples match the first file's, or says how they differ.</summary>
internal static class Alignment
{
    /// <summary>
    /// A function that puts the channels of a sample of <paramref name="shape"/> in the order of
    /// <paramref name="first"/>.
    /// </summary>
    public static Func<double[], double[]> To(DataShape first, string firstFile, DataShape shape)
    {
        if (first.SamplingRate is { } expected && shape.SamplingRate is { } rate && Math.Abs(rate - expected) > 1e-6 * expected)
        {
            throw new InputException(
                $"it is sampled at {rate:G7} Hz, but {firstFile} at {expected:G7} Hz. Bring them to one rate with 'resample: {Math.Min(rate, expected):G7}'.");
        }

        var signals = shape.Kind == DataKind.Signals && first.Kind == DataKind.Signals;
        if (signals && shape.Dims[0] != first.Dims[0] && shape.Dims[1] == first.Dims[1] && IsUnnamed(shape) && IsUnnamed(first))
        {
            throw new InputException(
                $"it holds {Describe(shape)}, but {firstFile} holds {Describe(first)}. All signals must have the same channels. "
                + "If the first number counts times, state the order under 'axes': "
                + "[times, channels] for an array, [channels, times] for a table.");
        }

        var order = shape.Kind == first.Kind && first.Channels is { } wanted && shape.Channels is { } names
            && !wanted.SequenceEqual(names)
            ? Order(wanted, firstFile, names)
            : null;
        if (shape.Kind != first.Kind || !(signals ? shape.Dims[0] == first.Dims[0] : shape.Dims.SequenceEqual(first.Dims)))
        {
            throw new InputException(
                $"it holds {Describe(shape)}, but {firstFile} holds {Describe(first)}. All samples of a data set must have one shape.");
        }

        if (Math.Abs(shape.StartTime - first.StartTime) * shape.SamplingRate > 0.5)
        {
            throw new InputException(
                $"its epochs start at {shape.StartTime:G6} s, but those of {firstFile} at {first.StartTime:G6} s. Choose a 'window' that both have.");
        }

        return order is null ? sample => sample : sample => Pick(sample, shape, order);
    }

    /// <summary>These channels of a signal, or these rows and columns of a matrix.</summary>
    public static double[] Pick(double[] sample, DataShape shape, int[] channels)
    {
        var width = sample.Length / shape.Dims[0];
        return shape.Kind == DataKind.Matrices
            ? [.. channels.SelectMany(row => channels.Select(column => sample[(row * width) + column]))]
            : [.. channels.SelectMany(row => new ArraySegment<double>(sample, row * width, width))];
    }

    private static int[] Order(IReadOnlyList<string> wanted, string firstFile, IReadOnlyList<string> names)
    {
        int?[] found = [.. wanted.Select(ChannelNames.Finder(names))];
        var used = found.ToHashSet();
        string[] missing = [.. wanted.Where((_, index) => found[index] is null)], extra = [.. names.Where((_, index) => !used.Contains(index))];
        var difference = missing.Length > 0 ? $"it lacks the channels {LabelText.List(missing)}, which {firstFile} has"
            : extra.Length > 0 ? $"it has the channels {LabelText.List(extra)}, which {firstFile} lacks"
            : null;
        return difference is null
            ? [.. found.OfType<int>()]
            : throw new InputException($"{difference}. List the channels that all files share under 'channels'.");
    }

    private static bool IsUnnamed(DataShape shape) => shape.Channels?.SequenceEqual(ChannelNames.Numbered(shape.Dims[0])) ?? true;

    private static string Describe(DataShape shape) =>
        $"{shape.Kind.ToString().ToLowerInvariant()} of {string.Join(" × ", shape.Dims)}";
}
