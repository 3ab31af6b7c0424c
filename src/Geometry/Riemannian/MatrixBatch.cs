using System.Numerics.Tensors;
using SpdBench.Geometry.Kernels;

namespace SpdBench.Geometry.Riemannian;

/// <summary>Changes some n × n matrices, which lie back to back, in place.</summary>
internal delegate void ChunkMap(Span<double> matrices);

/// <summary>A read-only view of many symmetric matrices of one size, wherever they are stored.</summary>
/// <param name="matrixAt">The entries of each matrix, row after row.</param>
public sealed class MatrixBatch(int count, int size, Func<int, ReadOnlySpan<double>> matrixAt)
{
    /// <summary>Matrices that lie back to back in an array.</summary>
    public MatrixBatch(int size, double[] values)
        : this(Sizes.Count(values, size), size, index => values.AsSpan(index * size * size, size * size))
    {
    }

    public MatrixBatch(params IReadOnlyList<DenseMatrix> matrices)
        : this(matrices.Count, SizeOf(matrices), index => matrices[index].Values)
    {
    }

    public int Count => count;

    /// <summary>The n of n × n.</summary>
    public int Size => size;

    /// <summary>A copy of one matrix.</summary>
    public DenseMatrix this[int index] => new(size, size, matrixAt(index).ToArray());

    /// <summary>A copy of all, one matrix to a row.</summary>
    public DenseMatrix ToRows() => ToRows(_ => { });

    /// <summary>
    /// Hands over copies of the matrices with the index of the first: whole SIMD groups, few enough to stay in cache.
    /// </summary>
    internal void ForEachChunk(Action<int, Span<double>> visit)
    {
        const int CachedValues = 8192;
        var group = Simd.VectorBits / 64;
        var length = size * size;
        var most = group * Math.Max(1, CachedValues / group / length);
        for (var first = 0; first < count; first += most)
        {
            var taken = Math.Min(most, count - first);
            using var chunk = new Scratch(taken * length);
            for (var index = 0; index < taken; index++)
            {
                var matrix = matrixAt(first + index);
                Sizes.Require(matrix, size, size);
                matrix.CopyTo(chunk.Span[(index * length)..]);
            }

            visit(first, chunk.Span);
        }
    }

    internal DenseMatrix ToRows(ChunkMap map)
    {
        var rows = DenseMatrix.Uninitialised(count, size * size);
        ForEachChunk((first, chunk) =>
        {
            map(chunk);
            chunk.CopyTo(rows.Values.AsSpan(first * rows.Columns));
        });
        return rows;
    }

    internal MatrixBatch Map(ChunkMap map) => new(size, ToRows(map).Values);

    /// <summary>Σ shareᵢ map(Xᵢ).</summary>
    internal DenseMatrix Average(double[] shares, ChunkMap? map = null)
    {
        var sum = new DenseMatrix(size, size);
        ForEachChunk((first, chunk) =>
        {
            map?.Invoke(chunk);
            for (var start = 0; start < chunk.Length; start += size * size)
            {
                TensorPrimitives.MultiplyAdd(chunk.Slice(start, size * size), shares[first++], sum.Values, sum.Values);
            }
        });
        return sum;
    }

    private static int SizeOf(IReadOnlyList<DenseMatrix> matrices) =>
        matrices.Count > 0 && matrices.All(matrix => matrix.Rows == matrices[0].Rows && matrix.Columns == matrix.Rows)
        ? matrices[0].Rows
        : throw new ArgumentException(
            "There must be at least one matrix, and all must be square and of one size.", nameof(matrices));
}
