using System.Runtime.CompilerServices;
using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels;

/// <summary>
/// Cholesky factors, and their inverses unless that pointer is null, one matrix to a lane. A bad pivot becomes NaN.
/// </summary>
internal readonly unsafe struct LaneCholesky(double* matrices, int count, int n, double* lowers, double* inverses) : IKernel
{
    /// <summary>Past this size, blocked products on one matrix are faster.</summary>
    public const int Largest = 64;

    [MethodImpl(Compiled.AsKernel)]
    public void Run<T>()
        where T : unmanaged, ILanes<T>
    {
        var size = n * n;
        using var scratch = new Scratch(T.Count * (size + (2 * n)));
        T* l = (T*)scratch.Pointer, reciprocals = l + size;
        for (var first = 0; first < count; first += T.Count)
        {
            var taken = Math.Min(T.Count, count - first);
            Bundle.Load(matrices + (first * size), taken, size, l);
            Factor(l, n, reciprocals);
            Bundle.Store(l, taken, size, lowers + (first * size));
            if (inverses is not null)
            {
                Invert(l, n, reciprocals, reciprocals + n);
                Bundle.Store(l, taken, size, inverses + (first * size));
            }
        }
    }

    [MethodImpl(Compiled.AsKernel)]
    private static void Factor<T>(T* l, nint n, T* reciprocals)
        where T : unmanaged, ILanes<T>
    {
        for (nint j = 0; j < n; j++)
        {
            var row = l + (j * n);
            var pivot = row[j] - Bundle.Dot(row, row, j);
            var valid = T.Less(default, pivot) & T.Less(pivot, T.Of(double.PositiveInfinity));
            row[j] = T.Sqrt(T.Select(valid, pivot, T.Of(double.NaN)));
            var reciprocal = reciprocals[j] = T.Of(1) / row[j];
            for (var i = j + 1; i < n; i++)
            {
                var below = l + (i * n);
                below[j] = (below[j] - Bundle.Dot(below, row, j)) * reciprocal;
                row[i] = default;
            }
        }
    }

    /// <summary>In place, a column at a time: later columns never read an earlier one of L.</summary>
    [MethodImpl(Compiled.AsKernel)]
    private static void Invert<T>(T* l, nint n, T* reciprocals, T* column)
        where T : unmanaged, ILanes<T>
    {
        for (nint j = 0; j < n; j++)
        {
            l[(j * n) + j] = column[j] = reciprocals[j];
            for (var i = j + 1; i < n; i++)
            {
                l[(i * n) + j] = column[i] = -reciprocals[i] * Bundle.Dot(l + (i * n) + j, column + j, i - j);
            }
        }
    }
}
