namespace SpdBench.Datasets.Signals;

internal static class Edges
{
    /// <summary>
    /// A copy that goes on for <paramref name="padding"/> values at each end, turned about the end point, and then
    /// stays level.
    /// </summary>
    public static double[] Reflect(ReadOnlySpan<double> signal, int padding)
    {
        var padded = GC.AllocateUninitializedArray<double>(signal.Length + (2 * padding));
        signal.CopyTo(padded.AsSpan(padding));
        for (var i = 1; i <= padding; i++)
        {
            var inward = Math.Min(i, signal.Length - 1);
            padded[padding - i] = (2 * signal[0]) - signal[inward];
            padded[padding + signal.Length - 1 + i] = (2 * signal[^1]) - signal[^(inward + 1)];
        }

        return padded;
    }
}
