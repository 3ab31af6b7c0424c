using System.Runtime.CompilerServices;
using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels.Eigensolver;

/// <summary>
/// Decomposes one symmetric matrix, with vectors along its rows. Rows are first put in order of their diagonal entries,
/// which keeps the small eigenvalues of a graded matrix accurate.
/// </summary>
internal static unsafe class RowEigensolver<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary><paramref name="vectors"/> may be null, or the matrix itself.</summary>
    [MethodImpl(Compiled.AsKernel)]
    public static void Decompose(double* matrix, int n, double* values, double* vectors)
    {
        var columns = (n + T.Count - 1) / T.Count;
        var stride = columns * T.Count;
        using Scratch rows = new(checked(((2 * n) + 6) * stride)), lanes = new(
            checked(T.Count * ((2 * n) + Rotations<T>.Size(n, columns))));
        double* a =
            rows.Pointer, basis = a + (n * stride), diagonal = basis + (n * stride), tau = diagonal + stride, work = tau + stride;
        int* order = (int*)(work + (3 * stride)), rank = order + stride;
        T* d = (T*)lanes.Pointer, e = d + n;

        var scale = Arrange(matrix, n, order, diagonal, a, stride);
        var rotations = new Rotations<T>(e + n, n, columns);
        if (double.IsFinite(scale))
        {
            Tridiagonalize(a, n, stride, d, e, tau, work);
            if (vectors is not null)
            {
                Accumulate(a, n, stride, tau, work, basis);
                new Span<double>(a, n * stride).Clear();
                Transposition.Copy(basis, stride, a, stride, n, n);
                for (var i = 0; i < n; i++)
                {
                    rotations.Write(i, (T*)(a + (i * stride)), step: 1);
                }
            }
        }

        // Every lane holds the same tridiagonal matrix, so each rotation is ready to apply along a row.
        if (!double.IsFinite(scale) || new TridiagonalQl<T>(d, e, n).Diagonalize(vectors is null ? null : &rotations) != 0)
        {
            new Span<double>(values, n).Fill(double.NaN);
            new Span<double>(vectors, vectors is null ? 0 : n * n).Fill(double.NaN);
            return;
        }

        for (var i = 0; i < n; i++)
        {
            values[i] = *(double*)(d + i) * scale;
        }

        Sort(values, rank, n);
        for (var i = 0; i < n && vectors is not null; i++)
        {
            rotations.Read(rank[i], (T*)work);
            for (var j = 0; j < n; j++)
            {
                vectors[(i * n) + order[j]] = work[j];
            }
        }
    }

    /// <summary>
    /// Copies the lower triangle, reordered and divided by the power of two that it returns: NaN if an entry is not finite.
    /// </summary>
    [MethodImpl(Compiled.AsKernel)]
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
                a[(i * stride) + j] = a[(j * stride) + i] = shrink * matrix[(
                    Math.Max(order[i], order[j]) * n) + Math.Min(order[i], order[j])];
            }
        }

        return scale;
    }

    /// <summary>Sorts ascending, and gives each key's former place. Stable; its n² steps are nothing beside the rest.</summary>
    [MethodImpl(Compiled.AsKernel)]
    private static void Sort(double* keys, int* places, int n)
    {
        for (var i = 0; i < n; i++)
        {
            var key = keys[i];
            var j = i;
            for (; j > 0 && keys[j - 1] > key; j--)
            {
                keys[j] = keys[j - 1];
                places[j] = places[j - 1];
            }

            keys[j] = key;
            places[j] = i;
        }
    }

    /// <summary>
    /// From the last row up, reflects row m onto its entry m − 1, and leaves the reflector I − τvvᵀ in that row. e[i] joins i and
    /// i + 1.
    /// </summary>
    [MethodImpl(Compiled.AsKernel)]
    private static void Tridiagonalize(double* a, int n, int stride, T* d, T* e, double* tau, double* work)
    {
        // Rows v, w, v: the first two are the left factor of the update vwᵀ + wvᵀ, and the last two its right factor.
        double* w = work + stride, again = w + stride;
        for (var m = n - 1; m > 0; m--)
        {
            var v = a + (m * stride);
            var rest = Rows.Dot(v, v, m - 1);
            d[m] = T.Of(v[m]);
            e[m - 1] = T.Of(v[m - 1]);
            tau[m] = 0;
            if (rest < Eigensolvers.Negligible * Eigensolvers.Negligible)
            {
                continue;
            }

            var norm = Math.CopySign(Math.Sqrt(rest + (v[m - 1] * v[m - 1])), v[m - 1]);
            v[m - 1] += norm;
            e[m - 1] = T.Of(-norm);
            tau[m] = 1 / (norm * v[m - 1]);
            new Product(v, 0, 1, a, stride, w, 0) { Scale = tau[m] }.Run(1, m, m);
            var half = 0.5 * tau[m] * Rows.Dot(v, w, m);
            for (var j = 0; j < m; j++)
            {
                w[j] -= half * v[j];
                work[j] = again[j] = v[j];
            }

            new Product(work, 1, stride, w, stride, a, stride) { Scale = -1, Accumulate = true }.Run(m, 2, m);
        }

        d[0] = T.Of(a[0]);
        e[n - 1] = default;
    }

    /// <summary>Multiplies the reflectors, so that the columns of z are the basis in which the matrix is tridiagonal.</summary>
    [MethodImpl(Compiled.AsKernel)]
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
    }
}
