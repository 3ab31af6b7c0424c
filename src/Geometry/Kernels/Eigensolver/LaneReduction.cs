using System.Runtime.CompilerServices;
using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels.Eigensolver;

/// <summary>
/// Householder reduction to tridiagonal form, one matrix to a lane. The lower triangle is packed row after row.
/// </summary>
internal static unsafe class LaneReduction<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Vectors of working memory for each row.</summary>
    public const int WorkPerRow = 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T* Row(T* triangle, nint i) => triangle + ((i * (i + 1)) >> 1);

    /// <summary>
    /// From the last row up, reflects row m onto its entry m − 1, and leaves the reflector I − τuuᵀ in that row.
    /// A step's update, A += vwᵀ + wvᵀ, is made during the next step's product Au, so the triangle is read once a step.
    /// </summary>
    [MethodImpl(Compiled.AsKernel)]
    public static void Tridiagonalize(T* a, int n, T* d, T* e, T* tau, T* work)
    {
        var columns = (Column*)work;
        new Span<T>(work, WorkPerRow * n).Clear();
        e[n - 1] = default;
        for (nint m = n - 1; m > 0; m--)
        {
            var u = Row(a, m);
            T v = columns[m].V, w = columns[m].W, rest = default, last = default;
            for (nint j = 0; j < m; j++)
            {
                rest = T.MultiplyAdd(last, last, rest);
                u[j] = columns[j].U = last = Updated(u[j], v, w, columns[j].V, columns[j].W);
            }

            d[m] = Updated(u[m], v, w, v, w);
            var reflects = T.Less(T.Of(Eigensolvers.Negligible * Eigensolvers.Negligible), rest);
            var norm = Eigensolvers.WithSignOf(T.Sqrt(T.MultiplyAdd(last, last, rest)), last);
            u[m - 1] = columns[m - 1].U = last + norm;
            e[m - 1] = T.Select(reflects, -norm, last);
            tau[m] = (T.Of(1) / (norm * (last + norm))) & reflects;
            ReflectBlock(a, m, tau, columns);
        }

        d[0] = Updated(a[0], columns->V, columns->W, columns->V, columns->W);
    }

    /// <summary>
    /// Writes, as rows, the basis in which the matrix is tridiagonal. Four rows at a time pass through every reflector.
    /// </summary>
    [MethodImpl(Compiled.AsKernel)]
    public static void Accumulate(T* a, int n, T* tau, in Rotations<T> rows, T* work)
    {
        for (nint first = ((n - 1) % 4) - 3; first < n; first += 4)
        {
            new Span<T>(work, WorkPerRow * n).Clear();
            for (var row = Math.Max(first, 0); row < first + 4; row++)
            {
                work[(4 * row) + row - first] = T.Of(1);
            }

            Reflect(a, Math.Max(first + 1, 2), n, tau, work);
            for (var row = Math.Max(first, 0); row < first + 4; row++)
            {
                rows.Write(row, work + row - first, step: 4);
            }
        }
    }

    /// <summary>
    /// F ← QFQᵀ for the Q that made <paramref name="a"/> tridiagonal, and a symmetric F packed like it. Reflector m
    /// acts on both sides of the leading m × m block, and on the rows below from the right only, which is done first.
    /// </summary>
    [MethodImpl(Compiled.AsKernel)]
    public static void TurnBack(T* a, int n, T* tau, T* f, T* work)
    {
        for (nint first = n - 4; first > -4; first -= 4)
        {
            ReflectRows(a, tau, f, first, work);
        }

        var columns = (Column*)work;
        new Span<T>(work, WorkPerRow * n).Clear();
        for (nint m = 2; m < n; m++)
        {
            var u = Row(a, m);
            for (nint j = 0; j < m; j++)
            {
                columns[j].U = u[j];
            }

            ReflectBlock(f, m, tau, columns);
        }

        UpdateAndMultiply(f, n - 1, columns);
    }

    /// <summary>
    /// Applies reflectors 2 to i to row i, for four rows: those that all of them need together, and the rest one by
    /// one.
    /// </summary>
    [MethodImpl(Compiled.AsKernel)]
    private static void ReflectRows(T* a, T* tau, T* f, nint first, T* work)
    {
        if (first >= 2)
        {
            T* row0 = Row(f, first), row1 = Row(f, first + 1), row2 = Row(f, first + 2), row3 = Row(f, first + 3);
            for (nint j = 0; j <= first; j++)
            {
                work[4 * j] = row0[j];
                work[(4 * j) + 1] = row1[j];
                work[(4 * j) + 2] = row2[j];
                work[(4 * j) + 3] = row3[j];
            }

            Reflect(a, 2, first + 1, tau, work);
            for (nint j = 0; j < first; j++)
            {
                row0[j] = work[4 * j];
                row1[j] = work[(4 * j) + 1];
                row2[j] = work[(4 * j) + 2];
                row3[j] = work[(4 * j) + 3];
            }
        }

        for (var m = Math.Max(first + 1, 2); m < first + 4; m++)
        {
            for (var i = m; i < first + 4; i++)
            {
                T* u = Row(a, m), row = Row(f, i);
                var step = -tau[m] * Bundle.Dot(row, u, m);
                for (nint j = 0; j < m; j++)
                {
                    row[j] = T.MultiplyAdd(step, u[j], row[j]);
                }
            }
        }
    }

    /// <summary>
    /// Makes the pending update of the leading m × m block, and makes A ← (I − τuuᵀ) A (I − τuuᵀ) the pending one.
    /// </summary>
    [MethodImpl(Compiled.AsKernel)]
    private static void ReflectBlock(T* a, nint m, T* taus, Column* columns)
    {
        // τ is read after the call. A vector that lives across a call is kept in memory, and the loop would wait for it.
        var product = UpdateAndMultiply(a, m, columns);
        var tau = taus[m];
        var half = T.Of(0.5) * tau * product;
        for (nint j = 0; j < m; j++)
        {
            columns[j].V = columns[j].U;
            columns[j].W = tau * ((half * columns[j].U) - columns[j].P);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Updated(T entry, T rowV, T rowW, T columnV, T columnW) =>
        T.MultiplyAdd(rowV, columnW, T.MultiplyAdd(rowW, columnV, entry));

    /// <summary>Updates the leading m × m block, two rows at a time, sets P = Au, and returns uᵀAu.</summary>
    [MethodImpl(Compiled.AsKernel)]
    private static T UpdateAndMultiply(T* a, nint m, Column* columns)
    {
        if ((m & 1) != 0)
        {
            a[0] = Updated(a[0], columns->V, columns->W, columns->V, columns->W);
            columns->P = a[0] * columns->U;
        }

        for (var i = m & 1; i < m; i += 2)
        {
            T* upper = Row(a, i), lower = upper + i + 1;
            var own = columns + i;
            T v0 = own[0].V, w0 = own[0].W, u0 = own[0].U, v1 = own[1].V, w1 = own[1].W, u1 = own[1].U;
            T corner0 = Updated(upper[i], v0, w0, v0, w0), between = Updated(lower[i], v1, w1, v0, w0), corner1 = Updated(
                lower[i + 1],
                v1,
                w1,
                v1,
                w1);
            upper[i] = corner0;
            lower[i] = between;
            lower[i + 1] = corner1;
            T sum0 = T.MultiplyAdd(corner0, u0, between * u1), sum1 = T.MultiplyAdd(between, u0, corner1 * u1);
            for (var column = columns; column < own; column++, upper++, lower++)
            {
                T v = column->V, w = column->W, u = column->U;
                T entry0 = Updated(*upper, v0, w0, v, w), entry1 = Updated(*lower, v1, w1, v, w);
                *upper = entry0;
                *lower = entry1;
                sum0 = T.MultiplyAdd(entry0, u, sum0);
                sum1 = T.MultiplyAdd(entry1, u, sum1);
                column->P = T.MultiplyAdd(entry0, u0, T.MultiplyAdd(entry1, u1, column->P));
            }

            own[0].P = sum0;
            own[1].P = sum1;
        }

        T total = default;
        for (nint j = 0; j < m; j++)
        {
            total = T.MultiplyAdd(columns[j].U, columns[j].P, total);
        }

        return total;
    }

    /// <summary>
    /// Applies reflectors <paramref name="first"/> to n − 1 to four interleaved rows, each during the next one's dot product.
    /// </summary>
    [MethodImpl(Compiled.AsKernel)]
    private static void Reflect(T* a, nint first, nint n, T* tau, T* rows)
    {
        T step0 = default, step1 = default, step2 = default, step3 = default;
        for (var m = first; m <= n; m++)
        {
            // The pass after the last reflector only finishes its update; its dot product is not used.
            T* previous = Row(a, m - 1), next = Row(a, Math.Min(m, n - 1)), z = rows;
            T dot0 = default, dot1 = default, dot2 = default, dot3 = default;
            for (var end = next + m - 1; next < end; previous++, next++, z += 4)
            {
                T v = *previous, u = *next;
                dot0 = T.MultiplyAdd(z[0] = T.MultiplyAdd(step0, v, z[0]), u, dot0);
                dot1 = T.MultiplyAdd(z[1] = T.MultiplyAdd(step1, v, z[1]), u, dot1);
                dot2 = T.MultiplyAdd(z[2] = T.MultiplyAdd(step2, v, z[2]), u, dot2);
                dot3 = T.MultiplyAdd(z[3] = T.MultiplyAdd(step3, v, z[3]), u, dot3);
            }

            var factor = -tau[Math.Min(m, n - 1)];
            step0 = factor * T.MultiplyAdd(z[0], *next, dot0);
            step1 = factor * T.MultiplyAdd(z[1], *next, dot1);
            step2 = factor * T.MultiplyAdd(z[2], *next, dot2);
            step3 = factor * T.MultiplyAdd(z[3], *next, dot3);
        }
    }

    /// <summary>
    /// One column's entries of the pending update (V, W), the new reflector (U) and its product with the matrix (P).
    /// </summary>
    private struct Column
    {
        public T V;
        public T W;
        public T U;
        public T P;
    }
}
