using System.IO.MemoryMappedFiles;
using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Stored;

/// <summary>A stored data set, read in place. Dispose of it only when nothing is using its samples.</summary>
public sealed unsafe class MappedDataset : ISampleStore, IDisposable
{
    private readonly MemoryMappedViewAccessor _view;
    private readonly int _size;
    private double* _values;

    internal MappedDataset(string path, DatasetInfo info, long offset)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        using var file = MemoryMappedFile.CreateFromFile(
            stream, null, 0, MemoryMappedFileAccess.Read, HandleInheritability.None, leaveOpen: true);
        _view = file.CreateViewAccessor(0, 0, MemoryMappedFileAccess.Read);
        byte* start = null;
        _view.SafeMemoryMappedViewHandle.AcquirePointer(ref start);
        _values = (double*)(start + offset);
        Info = info;
        _size = info.Shape.Size;
        Samples = new SampleSet(info.Shape, this, info.Labels);
    }

    public DatasetInfo Info { get; }

    public SampleSet Samples { get; }

    ReadOnlySpan<double> ISampleStore.this[int row]
    {
        get
        {
            ObjectDisposedException.ThrowIf(_values is null, this);
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Info.Labels.Count);
            return new(_values + ((long)row * _size), _size);
        }
    }

    public void Dispose()
    {
        if (_values is not null)
        {
            _values = null;
            _view.SafeMemoryMappedViewHandle.ReleasePointer();
            _view.Dispose();
        }
    }
}
