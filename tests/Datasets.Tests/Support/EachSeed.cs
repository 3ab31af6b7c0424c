using SpdBench.Datasets.Numerics;

namespace SpdBench.Datasets.Tests.Support;

internal static class EachSeed
{
    /// <summary>Checks a property with the seeds 0 … <paramref name="count"/> − 1. A failure names its seed.</summary>
    public static void Check(int count, Action<RandomState> property) => Assert.All(Enumerable.Range(0, count), seed => property(new RandomState((uint)seed)));
}
