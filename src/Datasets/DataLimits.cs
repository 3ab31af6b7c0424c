using SpdBench.Inputs;

namespace SpdBench.Datasets;

/// <summary>The sizes past which data are refused. docs/limits.md lists them.</summary>
public static class DataLimits
{
    public const int MaxSamples = 1_000_000;

    /// <summary>Values in one array or recording of a file.</summary>
    public const int MaxArrayValues = 500_000_000;

    /// <summary>Values in all the samples of a data set.</summary>
    public const long MaxDatasetValues = 4_000_000_000;

    /// <summary>Values that a generator may draw. Servers run generators, so this is small.</summary>
    public const long MaxGeneratedValues = 50_000_000;

    public const long MaxDownloadBytes = 20_000_000_000;

    public const int MaxChannels = 4096;

    /// <summary>Levels of cells and structures in a MAT file.</summary>
    public const int MaxNesting = 16;

    /// <summary>
    /// How many times its stored size content may grow to, by decompression, resampling or overlapping epochs, once it
    /// is larger than <see cref="FreeExpansionBytes"/>.
    /// </summary>
    public const int MaxExpansion = 200;

    public const long FreeExpansionBytes = 32 << 20;

    /// <summary>The number of values in an array of these dimensions, which a header has claimed.</summary>
    internal static int ArraySize(params IReadOnlyList<long> dimensions)
    {
        var bound = 1.0;
        var size = 1L;
        for (var axis = 0; axis < dimensions.Count; axis++)
        {
            bound *= dimensions[axis] < 0 ? double.PositiveInfinity : Math.Max(dimensions[axis], 1);
            size *= dimensions[axis];
        }

        return bound <= MaxArrayValues ? (int)size : throw new InputException(
            $"it claims {string.Join(" × ", dimensions.Take(8))} values, and the limit is {MaxArrayValues:N0}. "
            + "It is damaged, or must be split into several files.");
    }

    /// <param name="how">
    /// What makes <paramref name="stored"/> bytes into <paramref name="expanded"/>, if it is not decompression.
    /// </param>
    internal static void CheckExpansion(double expanded, long stored, string? how = null)
    {
        if (expanded > Math.Max(FreeExpansionBytes, (double)stored * MaxExpansion))
        {
            throw new InputException($"{stored:N0} bytes would expand to {expanded:N0} when {how ?? "unpacked"}, and the limit is {MaxExpansion} times."
                + (how is null ? " If the file is sound, save it uncompressed or unpack it by hand." : ""));
        }
    }
}
