using System.Runtime.CompilerServices;
using SpdBench.Geometry.Kernels;

namespace SpdBench.Geometry.Riemannian;

/// <summary>A symmetric matrix as its upper triangle, row by row, with entries off the diagonal times √2: an isometry.</summary>
internal static unsafe class HalfVectors
{
    /// <summary>One row for each mapped matrix.</summary>
    public static DenseMatrix Pack(MatrixBatch matrices, ChunkMap map)
    {
        var n = matrices.Size;
        var vectors = DenseMatrix.Uninitialised(matrices.Count, n * (n + 1) / 2);
        matrices.ForEachChunk((first, chunk) =>
        {
            map(chunk);
            Pack(chunk, n, vectors.Values.AsSpan(first * vectors.Columns, chunk.Length / n * (n + 1) / 2));
        });
        return vectors;
    }

    public static MatrixBatch Unpack(DenseMatrix vectors, int n)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(vectors.Columns, n * (n + 1) / 2);
        var matrices = new double[checked(vectors.Rows * n * n)];
        for (int start = 0, next = 0; start < matrices.Length; start += n * n)
        {
            for (var i = 0; i < n; i++)
            {
                for (var j = i; j < n; j++)
                {
                    matrices[start + (i * n) + j] = matrices[start + (j * n) + i] = vectors.Values[next++] * (
                        i == j ? 1 : Math.Sqrt(0.5));
                }
            }
        }

        return new(n, matrices);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack(ReadOnlySpan<double> matrices, int n, Span<double> vectors)
    {
        fixed (double* source = matrices, start = vectors)
        {
            for (double* matrix = source, target = start; matrix < source + matrices.Length; matrix += n * n)
            {
                for (var i = 0; i < n; target += n - i, i++)
                {
                    Rows.Scale(matrix + (i * n) + i, Math.Sqrt(2), target, n - i);
                    *target = matrix[(i * n) + i];
                }
            }
        }
    }
}
