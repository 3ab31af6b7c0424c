using TorchSharp;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Torch;

/// <summary>Writes the values of one row.</summary>
internal delegate void RowWriter(int row, Span<byte> values);

/// <summary>Some rows, whose numbers are uploaded at most once however many tables they are taken from.</summary>
internal sealed class RowSelection(ComputeDevice device, int[] rows)
{
    public int[] Rows => rows;

    public Tensor OnDevice => field ??= device.Upload(tensor(Array.ConvertAll(rows, row => (long)row), [rows.Length]));
}

/// <summary>Rows of one shape. They are uploaded once if they fit on the device, and otherwise whenever they are taken.</summary>
internal sealed class DeviceTable : IDisposable
{
    /// <summary>Uploaded at a time, so that the host needs no second copy of the data.</summary>
    private const long PieceBytes = 64 << 20;

    private readonly ComputeDevice _device;
    private readonly long[] _rowShape;
    private readonly ScalarType _type;
    private readonly RowWriter _write;
    private readonly int _rowBytes;
    private readonly Tensor? _resident;

    public DeviceTable(ComputeDevice device, int count, long[] rowShape, ScalarType type, RowWriter write)
    {
        _device = device;
        _rowShape = rowShape;
        _type = type;
        _write = write;
        _rowBytes = checked((int)rowShape.Aggregate((long)type.ElementSize(), (bytes, length) => bytes * length));
        _resident = device.TryReserve((long)count * _rowBytes) ? TryUploadAll(count) : null;
    }

    public bool IsResident => _resident is not null;

    /// <summary>[rows, …] on the device, for one transfer at most.</summary>
    public Tensor Take(RowSelection selection) => _resident?.index_select(0, selection.OnDevice) ?? Upload(selection.Rows);

    public void Dispose() => _resident?.Dispose();

    private Tensor? TryUploadAll(int count)
    {
        using var scope = NewDisposeScope();
        try
        {
            var all = empty([count, .. _rowShape], _type, _device.Torch);
            foreach (var rows in Enumerable.Range(0, count).Chunk((int)Math.Max(1, PieceBytes / _rowBytes)))
            {
                using var piece = NewDisposeScope();
                all.narrow(0, rows[0], rows.Length).copy_(Upload(rows));
            }

            return all.DetachFromDisposeScope();
        }
        catch (Exception error) when (TorchRuntime.IsOutOfMemory(error))
        {
            return null;
        }
    }

    private unsafe Tensor Upload(int[] rows)
    {
        var host = empty([rows.Length, .. _rowShape], _type, CPU);

        // The whole may be too long for a span, and one row is not.
        fixed (byte* start = host[0].bytes)
        {
            for (var index = 0; index < rows.Length; index++)
            {
                _write(rows[index], new(start + ((long)index * _rowBytes), _rowBytes));
            }
        }

        return _device.Upload(host);
    }
}
