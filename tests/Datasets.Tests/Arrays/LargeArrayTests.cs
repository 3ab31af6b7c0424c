using SpdBench.Datasets.Arrays;
using SpdBench.Datasets.Tests.Support;

namespace SpdBench.Datasets.Tests.Arrays;

public sealed class LargeArrayTests : IDisposable
{
    private const int Samples = UnreadValues.MinCount / (64 * 32);

    private static readonly byte[] Values =
        [.. Enumerable.Range(0, UnreadValues.MinCount).Select(index => (byte)(index % 251))];
    private static readonly byte[] Content = Npy.Raw("|u1", $"{Samples}, 64, 32", Values);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(0, 1, 2)]
    [InlineData(0, 2, 1)]
    [InlineData(2, 0, 1)]
    public void A_large_array_gives_the_samples_that_reading_it_whole_would(int first, int second, int third)
    {
        int[] axes = [first, second, third];
        var expected = new NumericArray([Samples, 64, 32], Array.ConvertAll(Values, value => (double)value))
            .Slices(axes);
        var array = (NumericArray)NumpyFile.ReadArray(_folder.Put("a.npy", Content));
        Assert.Equal(expected.Length, array.StreamSlices(axes).Where((slice, index) => slice.AsSpan().SequenceEqual(expected[index])).Count());
    }

    [Fact]
    public void The_first_sample_of_a_large_archive_costs_little_memory_and_damage_is_still_found()
    {
        var path = Path.Combine(_folder.Path, "a.npz");
        using (var zip = System.IO.Compression.ZipFile.Open(path, System.IO.Compression.ZipArchiveMode.Create))
        {
            using var entry = zip.CreateEntry("X.npy", System.IO.Compression.CompressionLevel.NoCompression).Open();
            entry.Write(Content);
        }

        var bytes = File.ReadAllBytes(path);
        bytes[bytes.Length / 2]++;
        File.WriteAllBytes(path, bytes);

        var before = GC.GetAllocatedBytesForCurrentThread();
        var samples = ((NumericArray)NumpyFile.ReadArchive(path)["X"]).StreamSlices([0, 1, 2]);
        Assert.Equal([0, 1, 2], samples.First()[..3]);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2 << 20);
        Assert.Contains("checksum", Assert.Throws<InvalidDataException>(() => samples.Count()).Message);
    }
}
