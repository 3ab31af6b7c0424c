namespace SpdBench.Storage.Housekeeping;

/// <summary>Some things, and the space that they take.</summary>
public sealed record Amount(long Count, long Bytes)
{
    public static Amount None { get; } = new(0, 0);

    public static Amount operator +(Amount left, Amount right) =>
        new(left.Count + right.Count, left.Bytes + right.Bytes);

    internal static Amount Of(IEnumerable<long> sizes) =>
        sizes.Aggregate(None, (sum, size) => sum + new Amount(1, size));
}
