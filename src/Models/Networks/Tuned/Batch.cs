using System.Runtime.InteropServices;
using SpdBench.Datasets.Samples;

namespace SpdBench.Models.Networks.Tuned;

/// <summary>
/// Matrices of one shape, in a buffer or where a sample set holds them. A batch of one stands for as many copies as the other
/// operand needs. Results last until the end of the step; disposing of one sooner lets its memory be used again while in cache.
/// </summary>
internal sealed unsafe partial class Batch : IDisposable
{
    private readonly BatchPool _pool;
    private readonly double* _values;
    private SampleSet? _samples;
    private ReadOnlyMemory<int> _rows;

    /// <summary>Zeros, in whole cache lines.</summary>
    public Batch(BatchPool pool, int capacity)
    {
        var bytes = (((nuint)capacity / 8) + 1) * 64;
        _pool = pool;
        Capacity = capacity;
        _values = (double*)NativeMemory.AlignedAlloc(bytes, 64);
        NativeMemory.Clear(_values, bytes);
    }

    public int Capacity { get; }

    public int Count { get; private set; }

    public int Rows { get; private set; }

    public int Columns { get; private set; }

    public int Size => Rows * Columns;

    public Span<double> All =>
        _samples is null ? new(_values, Count * Size) : throw new InvalidOperationException("Samples do not lie back to back.");

    private ReadOnlySpan<double> this[int index] => _samples is null ? Slot(Count == 1 ? 0 : index) : _samples[_rows.Span[index]];

    public Batch Shape(int count, int rows, int columns)
    {
        Count = count;
        Rows = rows;
        Columns = columns;
        _samples = null;
        return this;
    }

    public Batch View(SampleSet samples, ReadOnlyMemory<int> rows)
    {
        Shape(rows.Length, samples.Shape.Dims[0], samples.Shape.Dims[1]);
        _samples = samples;
        _rows = rows;
        return this;
    }

    /// <summary>Overwrites a kept matrix.</summary>
    public void Assign(Batch source) => source.All.CopyTo(All);

    public double[] ToArray() => All.ToArray();

    public void ReadDiagonals(Span<double> diagonals)
    {
        for (var k = 0; k < Count; k++)
        {
            EntryLoops.ReadDiagonal(this[k], diagonals.Slice(k * Rows, Rows));
        }
    }

    public Batch WithDiagonals(ReadOnlySpan<double> diagonals)
    {
        var result = Copy();
        for (var k = 0; k < Count; k++)
        {
            EntryLoops.WriteDiagonal(diagonals.Slice(k * Rows, Rows), result.Slot(k));
        }

        return result;
    }

    /// <summary>One matrix, with the lower triangle of each of these as a row.</summary>
    public Batch Pack()
    {
        var result = _pool.Rent(1, Count, Rows * (Rows + 1) / 2);
        for (var k = 0; k < Count; k++)
        {
            EntryLoops.Pack(this[k], Rows, result.All[(k * result.Columns)..]);
        }

        return result;
    }

    /// <summary>The symmetric n × n matrices whose lower triangles are the rows of this one.</summary>
    public Batch Unpack(int n)
    {
        var result = _pool.Rent(Rows, n, n);
        for (var k = 0; k < Rows; k++)
        {
            EntryLoops.Unpack(All[(k * Columns)..], n, result.Slot(k));
        }

        Geometry.Matrix.MirrorLower(result.All, n);
        return result;
    }

    public void Dispose() => _pool.Return(this);

    public void Free() => NativeMemory.AlignedFree(_values);

    private Span<double> Slot(int index) => new(_values + (index * Size), Size);

    private Span<double> Slots(int first, int end) => All[(first * Size)..(end * Size)];

    private Batch Alike() => _pool.Rent(Count, Rows, Columns);

    private Batch Copy() => _pool.Copy(All, Count, Rows, Columns);
}
