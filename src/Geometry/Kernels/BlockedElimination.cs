using System.Runtime.CompilerServices;
using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels;

/// <summary>
/// LU with row pivoting for thousands of unknowns, where <see cref="Elimination"/> would wait on memory. The columns
/// are divided again and again, so that nearly all the work is a <see cref="Product"/>.
/// </summary>
internal readonly unsafe ref struct BlockedElimination
{
    private const int WidestPanel = 128;
    private const int NarrowestPanel = 8;

    /// <summary>A product walks down its rows again and again, and so many of them stay in the cache.</summary>
    private const int RowsAtOnce = 192;

    private readonly double* _a;
    private readonly double* _b;
    private readonly int _n;
    private readonly int _columns;

    private BlockedElimination(double* a, double* b, int n, int columns)
    {
        _a = a;
        _b = b;
        _n = n;
        _columns = columns;
    }

    /// <summary>B ← A⁻¹B, for B of n × columns. A is overwritten.</summary>
    /// <returns>False if A is singular or not finite.</returns>
    public static bool Solve(Span<double> a, Span<double> b, int n, int columns)
    {
        Sizes.Require(a, n, n);
        Sizes.Require(b, n, columns);
        fixed (double* left = a, right = b)
        {
            if (!new BlockedElimination(left, right, n, columns).Factor(0, n))
            {
                return false;
            }

            var lastRow = right + ((nint)(n - 1) * columns);
            Elimination.Substitute(left, n, 1, right, columns, n, columns, unitDiagonal: true);
            Elimination.Substitute(left + a.Length - 1, -n, -1, lastRow, -columns, n, columns);
            return true;
        }
    }

    private static void Swap(double* x, double* y, int length)
    {
        for (var i = 0; i < length; i++)
        {
            (x[i], y[i]) = (y[i], x[i]);
        }
    }

    private double* At(int row, int column) => _a + ((nint)row * _n) + column;

    /// <summary>Factors the columns from <paramref name="first"/> up to <paramref name="end"/>.</summary>
    private bool Factor(int first, int end)
    {
        while (end - first > NarrowestPanel)
        {
            var width = Math.Min((end - first) / 2, WidestPanel);
            var next = first + width;
            if (!Factor(first, next))
            {
                return false;
            }

            Elimination.Substitute(At(first, first), _n, 1, At(first, next), _n, width, end - next, unitDiagonal: true);
            for (var row = next; row < _n; row += RowsAtOnce)
            {
                new Product(At(row, first), _n, 1, At(first, next), _n, At(row, next), _n)
                {
                    Scale = -1,
                    Accumulate = true,
                }.Run(Math.Min(RowsAtOnce, _n - row), width, end - next);
            }

            first = next;
        }

        return FactorNarrow(first, end);
    }

    [MethodImpl(Compiled.AsKernel)]
    private bool FactorNarrow(int first, int end)
    {
        for (var k = first; k < end; k++)
        {
            var pivot = k;
            for (var i = k + 1; i < _n; i++)
            {
                pivot = Math.Abs(*At(i, k)) > Math.Abs(*At(pivot, k)) ? i : pivot;
            }

            if (*At(pivot, k) == 0 || !double.IsFinite(*At(pivot, k)))
            {
                return false;
            }

            if (pivot != k)
            {
                Swap(At(k, 0), At(pivot, 0), _n);
                Swap(_b + ((nint)k * _columns), _b + ((nint)pivot * _columns), _columns);
            }

            var top = At(k, 0);
            for (var i = k + 1; i < _n; i++)
            {
                var row = At(i, 0);
                row[k] /= top[k];
                for (var j = k + 1; j < end; j++)
                {
                    row[j] -= row[k] * top[j];
                }
            }
        }

        return true;
    }
}
