namespace SpdBench.Datasets.Arrays;

/// <summary>
/// The values of a large array, left in its file until it is known whether they are needed all at once.
/// </summary>
/// <param name="readInBlocks">Reads the file from the start, and gives so many values at a time.</param>
internal sealed class UnreadValues(int count, Func<int, IEnumerable<double[]>> readInBlocks)
{
    /// <summary>Smaller arrays are read at once.</summary>
    public const int MinCount = 8 << 20;

    public int Count => count;

    public double[] All => field ??= readInBlocks(count).Single();

    public IEnumerable<double[]> InBlocks(int size) => readInBlocks(size);
}
