using System.Runtime.InteropServices;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry;

namespace SpdBench.Models.Networks.Algebra;

/// <summary>A batch of the tuned path: a buffer, or a view of samples where they already lie.</summary>
internal sealed unsafe class SimdBatch : Batch
{
    private readonly SimdBackend _backend;
    private readonly double* _values;
    private SampleSet? _samples;
    private ReadOnlyMemory<int> _rows;

    /// <summary>Zeros, in whole cache lines.</summary>
    public SimdBatch(SimdBackend backend, int capacity)
    {
        var bytes = (((nuint)capacity / 8) + 1) * 64;
        (_backend, Capacity) = (backend, capacity);
        _values = (double*)NativeMemory.AlignedAlloc(bytes, 64);
        NativeMemory.Clear(_values, bytes);
    }

    public int Capacity { get; }

    public Span<double> All => _samples is null ? new(_values, Count * Size) : throw new InvalidOperationException("Samples do not lie back to back.");

    private ReadOnlySpan<double> this[int index] => _samples is null ? Slot(Count == 1 ? 0 : index) : _samples[_rows.Span[index]];

    public SimdBatch Shape(int count, int rows, int columns)
    {
        (Count, Rows, Columns, _samples) = (count, rows, columns, null);
        return this;
    }

    public SimdBatch View(SampleSet samples, ReadOnlyMemory<int> rows)
    {
        Shape(rows.Length, samples.Shape.Dims[0], samples.Shape.Dims[1]);
        (_samples, _rows) = (samples, rows);
        return this;
    }

    public override Batch Mix(double own, Batch other, double theirs)
    {
        var (b, result) = Pair(other, Rows, Columns);
        for (var k = 0; k < result.Count; k++)
        {
            EntryLoops.Mix(own, this[k], theirs, b[k], result.Slot(k));
        }

        return result;
    }

    public override Batch Entrywise(Batch other)
    {
        var (b, result) = Pair(other, Rows, Columns);
        for (var k = 0; k < result.Count; k++)
        {
            EntryLoops.Multiply(this[k], b[k], result.Slot(k));
        }

        return result;
    }

    public override Batch Times(Batch other)
    {
        var (b, result) = Pair(other, Rows, other.Columns);
        for (var k = 0; k < result.Count; k++)
        {
            Matrix.Multiply(this[k], b[k], result.Slot(k), Rows, Columns, b.Columns);
        }

        return result;
    }

    public override Batch TransposeTimes(Batch other)
    {
        var (b, result) = Pair(other, Columns, other.Columns);
        for (var k = 0; k < result.Count; k++)
        {
            Matrix.TransposeMultiply(this[k], b[k], result.Slot(k), Columns, Rows, b.Columns);
        }

        return result;
    }

    public override Batch SymmetricProduct(Batch other)
    {
        var (b, result) = Pair(other, Columns, Columns);
        for (var k = 0; k < result.Count; k++)
        {
            Matrix.SymmetricProduct(this[k], b[k], result.Slot(k), Rows, Columns);
        }

        return result;
    }

    public override Batch SumOfProducts(Batch other, double scale)
    {
        var result = _backend.Rent(1, Rows, other.Columns);
        for (var k = 0; k < Count; k++)
        {
            Matrix.Multiply(this[k], ((SimdBatch)other)[k], result.All, Rows, Columns, other.Columns, scale, accumulate: k > 0);
        }

        return result;
    }

    public override Batch Congruence(Batch w)
    {
        var (b, result) = Pair(w, w.Columns, w.Columns);
        for (var k = 0; k < result.Count; k++)
        {
            Matrix.Congruence(b[k], this[k], result.Slot(k), Rows, b.Columns);
        }

        return result;
    }

    public override Batch Transpose()
    {
        var result = _backend.Rent(Count, Columns, Rows);
        for (var k = 0; k < Count; k++)
        {
            Matrix.Transpose(this[k], result.Slot(k), Rows, Columns);
        }

        return result;
    }

    public override Batch Sum(double scale = 1)
    {
        var result = _backend.Rent(1, Rows, Columns);
        result.All.Clear();
        for (var k = 0; k < Count; k++)
        {
            EntryLoops.Mix(scale, this[k], 1, result.All, result.All);
        }

        return result;
    }

    public override double Dot(Batch other) => EntryLoops.Dot(All, ((SimdBatch)other).All);

    public override Batch Solve(Batch other)
    {
        var result = ((SimdBatch)other).Copy();
        if (!Matrix.Solve(All, result.All, Rows, other.Columns))
        {
            result.All.Fill(double.NaN);
        }

        return result;
    }

    public override (Batch Lower, Batch? Inverse)? Factor(bool invert)
    {
        var (lower, inverse) = (Alike(), invert ? Alike() : null);
        if (Count > 1)
        {
            return Cholesky.TryFactorBatch(All, Rows, lower.All, inverse is null ? default : inverse.All) ? (lower, inverse) : null;
        }

        var factored = Cholesky.TryFactor(All, Rows, lower.All);
        if (inverse is not null)
        {
            Cholesky.Invert(lower.All, Rows, inverse.All);
        }

        return factored ? (lower, inverse) : null;
    }

    public override Batch Decompose(Span<double> values)
    {
        var vectors = Alike();
        if (Count == 1)
        {
            Eigen.Decompose(All, Rows, values, vectors.All);
        }
        else
        {
            Eigen.DecomposeBatch(All, Rows, values, vectors.All);
        }

        return vectors;
    }

    public override Batch Compose(ReadOnlySpan<double> values)
    {
        var result = Alike();
        Eigen.Compose(values, All, Rows, result.All);
        return result;
    }

    public override void WeighByDividedDifferences(SpectralFunction function, ReadOnlySpan<double> values) => Spectral.BackwardInBasis(function, values, All, Rows);

    public override Batch SpectralBackward(SpectralFunction function, ReadOnlySpan<double> values, Batch vectors)
    {
        var result = Alike();
        Spectral.Backward(function, values, ((SimdBatch)vectors).All, All, Rows, result.All);
        return result;
    }

    public override void ReadDiagonals(Span<double> diagonals)
    {
        for (var k = 0; k < Count; k++)
        {
            EntryLoops.ReadDiagonal(this[k], diagonals.Slice(k * Rows, Rows));
        }
    }

    public override Batch WithDiagonals(ReadOnlySpan<double> diagonals)
    {
        var result = Copy();
        for (var k = 0; k < Count; k++)
        {
            EntryLoops.WriteDiagonal(diagonals.Slice(k * Rows, Rows), result.Slot(k));
        }

        return result;
    }

    public override Batch Pack()
    {
        var result = _backend.Rent(1, Count, Rows * (Rows + 1) / 2);
        for (var k = 0; k < Count; k++)
        {
            EntryLoops.Pack(this[k], Rows, result.All[(k * result.Columns)..]);
        }

        return result;
    }

    public override Batch Unpack(int n)
    {
        var result = _backend.Rent(Rows, n, n);
        for (var k = 0; k < Rows; k++)
        {
            EntryLoops.Unpack(All[(k * Columns)..], n, result.Slot(k));
        }

        Matrix.MirrorLower(result.All, n);
        return result;
    }

    public override void Descend(Batch gradient, Batch first, Batch second, Batch greatest, AmsGradStep step) =>
        EntryLoops.Descend(_values, ((SimdBatch)gradient)._values, ((SimdBatch)first)._values, ((SimdBatch)second)._values, ((SimdBatch)greatest)._values, Size, step);

    public override void Read(Span<double> values) => All.CopyTo(values);

    public override void Assign(Batch source) => source.Read(All);

    public override void Dispose() => _backend.Return(this);

    public void Free() => NativeMemory.AlignedFree(_values);

    private Span<double> Slot(int index) => new(_values + (index * Size), Size);

    private SimdBatch Alike() => _backend.Rent(Count, Rows, Columns);

    private SimdBatch Copy() => (SimdBatch)_backend.Upload(All, Count, Rows, Columns);

    private (SimdBatch Other, SimdBatch Result) Pair(Batch other, int rows, int columns) => ((SimdBatch)other, _backend.Rent(Math.Max(Count, other.Count), rows, columns));
}
