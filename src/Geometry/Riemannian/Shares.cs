namespace SpdBench.Geometry.Riemannian;

internal static class Shares
{
    /// <summary>The weights scaled to sum to 1; equal shares without them.</summary>
    public static double[] Of(IReadOnlyList<double>? weights, int count)
    {
        ArgumentOutOfRangeException.ThrowIfZero(count);
        if (weights is null)
        {
            return [.. Enumerable.Repeat(1.0 / count, count)];
        }

        var total = weights.Sum();
        return weights.Count == count && weights.Min() >= 0 && total is > 0 and < double.PositiveInfinity
            ? [.. weights.Select(weight => weight / total)]
            : throw new ArgumentException($"There must be {count} finite weights, none negative and not all 0.", nameof(weights));
    }
}
