using System.Runtime.CompilerServices;
using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels.Eigensolver;

/// <summary>
/// <see cref="LaneReduction{T}"/> for one large matrix, with vectors along its rows. It works on the lower triangle and on whole
/// blocks along the diagonal, so that every row ends with a whole vector.
/// </summary>
internal static unsafe class RowReduction<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// From the last row up, reflects row m onto its entry m − 1, and leaves the reflector I − τuuᵀ in that row.
    /// </summary>
    /// <param name="a">The lower triangle, with zeros up to the end of each row's last vector, and below the last row.</param>
    [MethodImpl(Compiled.AsKernel)]
    public static void Tridiagonalize(double* a, int n, int stride, double* d, double* e, double* tau)
    {
        for (var i = 0; i < n; i++)
        {
            for (var j = i & -T.Count; j < i; j++)
            {
                a[(j * stride) + i] = a[(i * stride) + j];
            }
        }

        // The pending update is vwᵀ + wvᵀ, and p = Au. Each is zero past the block that it belongs to.
        using var scratch = new Scratch(4 * stride);
        scratch.Span.Clear();
        double* v = scratch.Pointer, w = v + stride, u = w + stride, p = u + stride;
        for (var m = n - 1; m > 0; m--)
        {
            var row = a + (m * stride);
            T rowV = T.Of(v[m]), rowW = T.Of(w[m]);
            for (var j = 0; j <= m; j += T.Count)
            {
                T.Store(Updated(T.Load(row + j), rowV, rowW, T.Load(v + j), T.Load(w + j)), row + j);
            }

            d[m] = row[m];
            v[m] = w[m] = u[m] = 0;
            tau[m] = MakeReflector(row, m, out e[m - 1]);
            new Span<double>(row, m).CopyTo(new(u, m));

            UpdateAndMultiply(a, m, stride, v);
            T factor = T.Of(tau[m]), half = T.Of(0.5 * tau[m] * Rows.Dot(u, p, m));
            for (var j = 0; j < m; j += T.Count)
            {
                T.Store(T.Load(u + j), v + j);
                T.Store(factor * ((half * T.Load(u + j)) - T.Load(p + j)), w + j);
            }
        }

        d[0] = a[0] + (2 * v[0] * w[0]);
    }

    /// <summary>Turns the first m entries of a row into u, and gives τ and the entry that remains.</summary>
    private static double MakeReflector(double* row, int m, out double joint)
    {
        var last = row[m - 1];
        var rest = Rows.Dot(row, row, m - 1);
        if (rest < Eigensolvers.Negligible * Eigensolvers.Negligible)
        {
            joint = last;
            return 0;
        }

        var norm = Math.CopySign(Math.Sqrt(rest + (last * last)), last);
        row[m - 1] = last + norm;
        joint = -norm;
        return 1 / (norm * row[m - 1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Updated(T entry, T rowV, T rowW, T columnV, T columnW) =>
        T.MultiplyAdd(rowV, columnW, T.MultiplyAdd(rowW, columnV, entry));

    /// <summary>Makes the pending update of the leading m × m block, two rows at a time, and sets p = Au.</summary>
    [MethodImpl(Compiled.AsKernel)]
    private static void UpdateAndMultiply(double* a, nint m, nint stride, double* v)
    {
        double* w = v + stride, u = w + stride, p = u + stride;
        new Span<double>(p, (int)stride).Clear();

        // The rows are taken upwards and downwards in turn, so that a sweep starts on those that the last one left in cache.
        var pairs = (m + 1) / 2;
        for (nint pair = 0; pair < pairs; pair++)
        {
            var i = 2 * ((m & 1) == 0 ? pair : pairs - 1 - pair);
            double* upper = a + (i * stride), lower = upper + stride;
            T v0 = T.Of(v[i]), w0 = T.Of(w[i]), u0 = T.Of(u[i]), v1 = T.Of(v[i + 1]), w1 = T.Of(w[i + 1]), u1 = T.Of(u[i + 1]);
            T sum0 = default, sum1 = default;
            var diagonal = i & -T.Count;
            for (nint j = 0; ; j += T.Count)
            {
                T columnV = T.Load(v + j), columnW = T.Load(w + j);
                var entry0 = Updated(T.Load(upper + j), v0, w0, columnV, columnW);
                var entry1 = Updated(T.Load(lower + j), v1, w1, columnV, columnW);
                T.Store(entry0, upper + j);
                T.Store(entry1, lower + j);
                var columnU = T.Load(u + j);
                sum0 = T.MultiplyAdd(entry0, columnU, sum0);
                sum1 = T.MultiplyAdd(entry1, columnU, sum1);
                if (j == diagonal)
                {
                    break;
                }

                T.Store(T.MultiplyAdd(entry0, u0, T.MultiplyAdd(entry1, u1, T.Load(p + j))), p + j);
            }

            p[i] += T.Sum(sum0);
            p[i + 1] += T.Sum(sum1);
        }

        // With an odd m, the last pair took row m too. Its entries of v, w and u are zero, so only this is wrong.
        p[m] = 0;
    }
}
