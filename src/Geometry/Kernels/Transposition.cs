using System.Runtime.CompilerServices;
using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels;

/// <summary>Transposes by blocks of one vector's width; a ragged last block overlaps its neighbour.</summary>
internal static unsafe class Transposition
{
    [MethodImpl(Compiled.AsKernel)]
    public static void Copy(double* source, nint sourceStride, double* destination, nint destinationStride, int rows, int columns)
    {
        var least = Math.Min(rows, columns);
        if (Simd.VectorBits >= 512 && least >= 8)
        {
            Copy<Lanes512>(source, sourceStride, destination, destinationStride, rows, columns);
        }
        else if (Simd.VectorBits >= 256 && least >= 4)
        {
            Copy<Lanes256>(source, sourceStride, destination, destinationStride, rows, columns);
        }
        else if (least >= 2)
        {
            Copy<Lanes128>(source, sourceStride, destination, destinationStride, rows, columns);
        }
        else
        {
            for (var row = 0; row < rows; row++)
            {
                for (var column = 0; column < columns; column++)
                {
                    destination[(column * destinationStride) + row] = source[(row * sourceStride) + column];
                }
            }
        }
    }

    /// <summary>Copies the lower triangle onto the upper.</summary>
    [MethodImpl(Compiled.AsKernel)]
    public static void Mirror(double* matrix, nint n)
    {
        nint i = 0;
        for (; i + 4 <= n; i += 4)
        {
            double* row0 = matrix + (i * n) + i, row1 = row0 + n, row2 = row1 + n, row3 = row2 + n;
            row0[1] = row1[0];
            row0[2] = row2[0];
            row0[3] = row3[0];
            row1[2] = row2[1];
            row1[3] = row3[1];
            row2[3] = row3[2];
            for (nint j = 0; j < i; j += 4)
            {
                if (Simd.VectorBits >= 256)
                {
                    Lanes256.Transpose(matrix + (i * n) + j, n, matrix + (j * n) + i, n);
                }
                else
                {
                    Copy<Lanes128>(matrix + (i * n) + j, n, matrix + (j * n) + i, n, 4, 4);
                }
            }
        }

        for (; i < n; i++)
        {
            for (nint j = 0; j < i; j++)
            {
                matrix[(j * n) + i] = matrix[(i * n) + j];
            }
        }
    }

    [MethodImpl(Compiled.AsKernel)]
    private static void Copy<T>(
        double* source, nint sourceStride, double* destination, nint destinationStride, int rows, int columns)
        where T : unmanaged, ILanes<T>
    {
        for (var j = 0; j < columns; j += T.Count)
        {
            var column = Math.Min(j, columns - T.Count);
            for (var i = 0; i < rows; i += T.Count)
            {
                var row = Math.Min(i, rows - T.Count);
                T.Transpose(
                    source + (row * sourceStride) + column,
                    sourceStride,
                    destination + (column * destinationStride) + row,
                    destinationStride);
            }
        }
    }
}
