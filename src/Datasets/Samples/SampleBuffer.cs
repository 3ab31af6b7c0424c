using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Samples;

/// <summary>Collects samples of one size. Past <paramref name="memoryBytes"/> they go to a nameless temporary file, so memory does not grow with the data.</summary>
internal sealed class SampleBuffer(int size, long memoryBytes = 128 << 20) : ISampleStore
{
    private readonly List<double[]> _held = [];
    private SafeFileHandle? _overflow;

    public int Count { get; private set; }

    public ReadOnlySpan<double> this[int row]
    {
        get
        {
            if (row < _held.Count)
            {
                return _held[row];
            }

            var sample = GC.AllocateUninitializedArray<double>(size);
            var bytes = MemoryMarshal.AsBytes(sample.AsSpan());
            return RandomAccess.Read(_overflow!, bytes, OffsetOf(row)) == bytes.Length ? sample : throw new EndOfStreamException();
        }
    }

    public void Add(ReadOnlySpan<double> sample)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(sample.Length, size);
        if (Count == DataLimits.MaxSamples || (Count + 1L) * size > DataLimits.MaxDatasetValues)
        {
            throw new InputException($"the data set is too large; the limits are {DataLimits.MaxSamples:N0} samples and {DataLimits.MaxDatasetValues:N0} values in all.");
        }

        if ((Count + 1L) * size * sizeof(double) <= memoryBytes)
        {
            _held.Add(new double[size]);
        }

        Set(Count++, sample);
    }

    public void Set(int row, ReadOnlySpan<double> sample)
    {
        if (row < _held.Count)
        {
            sample.CopyTo(_held[row]);
        }
        else
        {
            RandomAccess.Write(_overflow ??= CreateOverflow(), MemoryMarshal.AsBytes(sample), OffsetOf(row));
        }
    }

    /// <summary>Deleted at once, so that the system frees it when the handle is collected or the process is killed.</summary>
    private static SafeFileHandle CreateOverflow()
    {
        var path = Path.GetTempFileName();
        var handle = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
        File.Delete(path);
        return handle;
    }

    private long OffsetOf(int row) => (long)(row - _held.Count) * size * sizeof(double);
}
