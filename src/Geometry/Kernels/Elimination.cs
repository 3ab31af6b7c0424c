using System.Runtime.CompilerServices;
using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels;

/// <summary>
/// Gaussian elimination and triangular solves. Rows are finished a block at a time, so that most of the work is a
/// <see cref="Product"/>.
/// </summary>
internal static unsafe class Elimination
{
    public const int Block = 6;

    /// <summary>B ← A⁻¹B. It factors Aᵀ in place, so that the search for a pivot runs along a row.</summary>
    [MethodImpl(Compiled.AsKernel)]
    public static bool Solve(double* a, double* b, int n, int columns)
    {
        using var scratch = new Scratch(n * n);
        var t = scratch.Pointer;
        Transposition.Copy(a, n, t, n, n, n);
        for (var k = 0; k < n; k++)
        {
            var row = t + (k * n);
            var pivot = k;
            for (var i = k + 1; i < n; i++)
            {
                pivot = Math.Abs(row[i]) > Math.Abs(row[pivot]) ? i : pivot;
            }

            if (row[pivot] == 0 || !double.IsFinite(row[pivot]))
            {
                return false;
            }

            if (pivot != k)
            {
                Swap(t + k, t + pivot, n, n);
                Swap(b + (k * columns), b + (pivot * columns), 1, columns);
            }

            Rows.Scale(row + k + 1, 1 / row[k], row + k + 1, n - k - 1);
            new Product(row + n + k, n, 0, row + k + 1, 0, row + n + k + 1, n)
            {
                Scale = -1,
                Accumulate = true,
            }.Run(n - k - 1, 1, n - k - 1);
        }

        Substitute(t, 1, n, b, columns, n, columns, unitDiagonal: true);
        Substitute(t + (n * n) - 1, -1, -n, b + ((n - 1) * columns), -columns, n, columns);
        return true;
    }

    /// <summary>
    /// B ← L⁻¹B for a lower triangular L. Negative strides, from the last row, solve an upper triangular system.
    /// </summary>
    [MethodImpl(Compiled.AsKernel)]
    public static void Substitute(
        double* l,
        nint rowStride,
        nint columnStride,
        double* b,
        nint bStride,
        int n,
        int columns,
        bool unitDiagonal = false,
        bool lowerB = false)
    {
        for (var first = 0; first < n; first += Block)
        {
            var height = Math.Min(Block, n - first);
            columns = lowerB ? first + height : columns;
            var block = b + (first * bStride);
            new Product(l + (first * rowStride), rowStride, columnStride, b, bStride, block, bStride)
            {
                Scale = -1,
                Accumulate = true,
            }.Run(height, first, columns);
            for (var i = 0; i < height; i++)
            {
                double* entries = l + ((first + i) * rowStride) + (first * columnStride), row = block + (i * bStride);
                new Product(
                    entries, 0, columnStride, block, bStride, row, 0)
                { Scale = -1, Accumulate = true }.Run(1, i, columns);
                if (!unitDiagonal)
                {
                    Rows.Scale(row, 1 / entries[i * columnStride], row, columns);
                }
            }
        }
    }

    private static void Swap(double* x, double* y, int stride, int length)
    {
        for (var i = 0; i < length * stride; i += stride)
        {
            (x[i], y[i]) = (y[i], x[i]);
        }
    }
}
