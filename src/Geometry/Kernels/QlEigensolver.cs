using System.Numerics;
using System.Runtime.CompilerServices;

namespace SpdBench.Geometry.Kernels;

/// <summary>
/// Decomposes one symmetric matrix, with vectors along its rows: Householder reduction, then implicit QL with Wilkinson's shift.
/// Rows are first put in order of their diagonal entries, which keeps the small eigenvalues of a graded matrix accurate.
/// </summary>
internal static unsafe class QlEigensolver
{
    private const double Epsilon = 1.1102230246251565e-16;

    /// <summary>Beside a largest entry near 1, anything smaller counts as zero, so that no square underflows.</summary>
    private const double Negligible = 1e-70;

    private const int MaxSweeps = 60;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Decompose(double* matrix, int n, double* values, double* vectors)
    {
        var stride = (n + 7) & ~7;
        using var scratch = new Scratch(checked(((2 * n) + 7) * stride));
        double* a = scratch.Pointer, z = a + (n * stride), d = z + (n * stride), e = d + stride, tau = e + stride, work = tau + stride;
        int* order = (int*)(work + (3 * stride)), rank = order + stride;

        var scale = Arrange(matrix, n, order, d, a, stride);
        if (double.IsFinite(scale))
        {
            Tridiagonalize(a, n, stride, d, e, tau, work);
            Accumulate(a, n, stride, tau, work, z);
        }

        if (!double.IsFinite(scale) || !Diagonalize(d, e, n, z, stride))
        {
            new Span<double>(values, n).Fill(double.NaN);
            new Span<double>(vectors, n * n).Fill(double.NaN);
            return;
        }

        Sort(d, rank, n);
        for (var i = 0; i < n; i++)
        {
            values[i] = d[i] * scale;
            double* source = z + (rank[i] * stride), target = vectors + (i * n);
            for (var j = 0; j < n; j++)
            {
                target[order[j]] = source[j];
            }
        }
    }

    /// <summary>Copies the lower triangle, reordered and divided by the power of two that it returns: NaN if an entry is not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Arrange(double* matrix, int n, int* order, double* diagonal, double* a, int stride)
    {
        var largest = 0L;
        for (var i = 0; i < n; i++)
        {
            diagonal[i] = Math.Abs(matrix[(i * n) + i]);
            for (var j = 0; j <= i; j++)
            {
                largest = Math.Max(largest, ((long*)matrix)[(i * n) + j] & long.MaxValue);
            }
        }

        if (!double.IsFinite(BitConverter.Int64BitsToDouble(largest)))
        {
            return double.NaN;
        }

        var scale = BitConverter.Int64BitsToDouble(Math.Max(largest >> 52, 1) << 52);
        var shrink = 1 / scale;
        Sort(diagonal, order, n);
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                a[(i * stride) + j] = a[(j * stride) + i] = shrink * matrix[(Math.Max(order[i], order[j]) * n) + Math.Min(order[i], order[j])];
            }
        }

        return scale;
    }

    /// <summary>Sorts ascending, and gives each key's former place. Stable; its n² steps are nothing beside the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sort(double* keys, int* places, int n)
    {
        for (var i = 0; i < n; i++)
        {
            var (key, j) = (keys[i], i);
            for (; j > 0 && keys[j - 1] > key; j--)
            {
                keys[j] = keys[j - 1];
                places[j] = places[j - 1];
            }

            keys[j] = key;
            places[j] = i;
        }
    }

    /// <summary>From the last row up, reflects row m onto its entry m − 1, and leaves the reflector I − τvvᵀ in that row. e[i] joins i and i + 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tridiagonalize(double* a, int n, int stride, double* d, double* e, double* tau, double* work)
    {
        // Rows v, w, v: the first two are the left factor of the update vwᵀ + wvᵀ, and the last two its right factor.
        double* w = work + stride, again = w + stride;
        for (var m = n - 1; m > 0; m--)
        {
            var v = a + (m * stride);
            var rest = Rows.Dot(v, v, m - 1);
            (d[m], e[m - 1], tau[m]) = (v[m], v[m - 1], 0);
            if (rest < Negligible * Negligible)
            {
                continue;
            }

            var norm = Math.CopySign(Math.Sqrt(rest + (v[m - 1] * v[m - 1])), v[m - 1]);
            v[m - 1] += norm;
            (e[m - 1], tau[m]) = (-norm, 1 / (norm * v[m - 1]));
            new Product(v, 0, 1, a, stride, w, 0) { Scale = tau[m] }.Run(1, m, m);
            var half = 0.5 * tau[m] * Rows.Dot(v, w, m);
            for (var j = 0; j < m; j++)
            {
                w[j] -= half * v[j];
                work[j] = again[j] = v[j];
            }

            new Product(work, 1, stride, w, stride, a, stride) { Scale = -1, Accumulate = true }.Run(m, 2, m);
        }

        (d[0], e[n - 1]) = (a[0], 0);
    }

    /// <summary>Multiplies the reflectors, so that the rows of z are the basis in which the matrix is tridiagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Accumulate(double* a, int n, int stride, double* tau, double* work, double* z)
    {
        new Span<double>(z, n * stride).Clear();
        for (var i = 0; i < n; i++)
        {
            z[(i * stride) + i] = 1;
        }

        for (var m = 2; m < n; m++)
        {
            if (tau[m] != 0)
            {
                var v = a + (m * stride);
                new Product(v, 0, 1, z, stride, work, 0).Run(1, m, m);
                new Product(v, 1, 0, work, 0, z, stride) { Scale = -tau[m], Accumulate = true }.Run(m, 1, m);
            }
        }

        Transposition.Copy(z, stride, a, stride, n, n);
        for (var i = 0; i < n; i++)
        {
            new Span<double>(a + (i * stride), n).CopyTo(new Span<double>(z + (i * stride), n));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Diagonalize(double* d, double* e, int n, double* z, int stride)
    {
        for (int top = 0, sweeps = 0; top < n - 1;)
        {
            var bottom = top;
            while (bottom < n - 1 && e[bottom] * e[bottom] > (Epsilon * Epsilon * Math.Abs(d[bottom] * d[bottom + 1])) + (Negligible * Negligible))
            {
                bottom++;
            }

            e[bottom] = 0;
            if (bottom == top)
            {
                (top, sweeps) = (top + 1, 0);
            }
            else if (sweeps++ < MaxSweeps)
            {
                Sweep(d, e, top, bottom, z, stride);
            }
            else
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Chases one bulge from the bottom of an unreduced block to its top. Rotating z overlaps with the next rotation's square root.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sweep(double* d, double* e, int top, int bottom, double* z, int stride)
    {
        var half = (d[top + 1] - d[top]) / (2 * e[top]);
        var g = d[bottom] - d[top] + (e[top] / (half + Math.CopySign(Math.Sqrt((half * half) + 1), half)));
        double sine = 1, cosine = 1, moved = 0;
        for (var i = bottom - 1; i >= top; i--)
        {
            double f = sine * e[i], b = cosine * e[i], square = double.MultiplyAddEstimate(g, g, f * f);
            if (square < 1e-290)
            {
                (d[i + 1], e[i + 1], e[bottom]) = (d[i + 1] - moved, 0, 0);
                return;
            }

            double radius = Math.Sqrt(square), below = d[i + 1] - moved;
            var turn = double.MultiplyAddEstimate(g, 2 * b, (d[i] - below) * f) / square;
            (sine, cosine) = (f / radius, g / radius);
            (moved, g) = (f * turn, double.MultiplyAddEstimate(g, turn, -b));
            (e[i + 1], d[i + 1]) = (radius, below + moved);

            Vector<double> s = new(sine), c = new(cosine);
            Vector<double>* upper = (Vector<double>*)(z + (i * stride)), lower = (Vector<double>*)(z + ((i + 1) * stride));
            for (var end = lower; upper < end; upper++, lower++)
            {
                Vector<double> x = *upper, y = *lower;
                *lower = Vector.MultiplyAddEstimate(s, x, c * y);
                *upper = Vector.MultiplyAddEstimate(-s, y, c * x);
            }
        }

        (d[top], e[top], e[bottom]) = (d[top] - moved, g, 0);
    }
}
