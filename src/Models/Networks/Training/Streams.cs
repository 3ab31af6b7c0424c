using SpdBench.Datasets.Numerics;

namespace SpdBench.Models.Networks.Training;

internal enum Purpose
{
    Weights,
    Validation,
    Rebalancing,
    Order,
    Dropout,
}

/// <summary>Independent random streams from one seed. Each is named by its use, so a resumed run can draw it again.</summary>
internal static class Streams
{
    public static RandomState Random(uint seed, Purpose purpose, long index = 0) => new((uint)Key(seed, purpose, index));

    public static ulong Key(uint seed, Purpose purpose, long index) => Mix(Mix(((ulong)purpose << 32) | seed) + (ulong)index);

    /// <summary>SplitMix64.</summary>
    public static ulong Mix(ulong value)
    {
        value += 0x9E3779B97F4A7C15;
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
