using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Samples;

/// <summary>
/// Collects samples. Past <paramref name="memoryBytes"/> they go to a nameless temporary file, so memory does not grow with
/// the data.
/// </summary>
internal sealed class SampleBuffer(long memoryBytes = 128 << 20) : ISampleStore
{
    private const int MaxSlabValues = 2 << 20;

    private readonly List<Memory<double>> _held = [];
    private readonly List<(long Offset, int Size)> _spilled = [];
    private Memory<double> _free;
    private SafeFileHandle? _overflow;
    private long _values;
    private long _spilledBytes;

    public int Count => _held.Count + _spilled.Count;

    public ReadOnlySpan<double> this[int row]
    {
        get
        {
            if (row < _held.Count)
            {
                return _held[row].Span;
            }

            var (offset, size) = _spilled[row - _held.Count];
            var sample = GC.AllocateUninitializedArray<double>(size);
            var bytes = MemoryMarshal.AsBytes(sample.AsSpan());
            return RandomAccess.Read(_overflow!, bytes, offset) == bytes.Length ? sample : throw new EndOfStreamException();
        }
    }

    public static void CheckSize(int samples, long values)
    {
        if (samples > DataLimits.MaxSamples || values > DataLimits.MaxDatasetValues)
        {
            throw new InputException(
                $"the data set is too large; the limits are {DataLimits.MaxSamples:N0} samples "
                + $"and {DataLimits.MaxDatasetValues:N0} values in all.");
        }
    }

    public void Add(ReadOnlySpan<double> sample)
    {
        _values += sample.Length;
        CheckSize(Count + 1, _values);
        if (_values * sizeof(double) <= memoryBytes)
        {
            _held.Add(Take(sample.Length));
        }
        else
        {
            _spilled.Add((_spilledBytes, sample.Length));
            _spilledBytes += (long)sample.Length * sizeof(double);
        }

        Set(Count - 1, sample);
    }

    public void Set(int row, ReadOnlySpan<double> sample)
    {
        if (row < _held.Count)
        {
            sample.CopyTo(_held[row].Span);
        }
        else
        {
            _overflow ??= CreateOverflow();
            RandomAccess.Write(_overflow, MemoryMarshal.AsBytes(sample), _spilled[row - _held.Count].Offset);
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

    /// <summary>Samples share large arrays, which the garbage collector does not move.</summary>
    private Memory<double> Take(int size)
    {
        if (_free.Length < size)
        {
            var samples = Math.Max(1, Math.Min(_values, MaxSlabValues) / size);
            _free = GC.AllocateUninitializedArray<double>((int)(samples * size));
        }

        var taken = _free[..size];
        _free = _free[size..];
        return taken;
    }
}
