using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels.Eigensolver;

/// <summary>
/// Decomposes one large symmetric matrix with most of the work in products: a reduction to tridiagonal form, divide and conquer,
/// and the way back by blocks of reflectors. Its errors are relative to the largest eigenvalue, so it declines a graded matrix.
/// </summary>
internal static unsafe class BlockedEigensolver<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Reflectors that are applied together, and the rows that they are applied to while in cache.</summary>
    private const int BlockReflectors = 36;
    private const int StripRows = 96;

    /// <summary>
    /// False, with nothing written, if the matrix is for <see cref="RowEigensolver{T}"/>. The vectors may be the matrix itself.
    /// </summary>
    [MethodImpl(Compiled.AsKernel)]
    public static bool TryDecompose(double* matrix, int n, double* values, double* vectors)
    {
        var scale = Scale(matrix, n);
        if (double.IsNaN(scale))
        {
            return false;
        }

        // Whole cache lines, and an odd number of them, so that the rows of a column do not share a cache set.
        var stride = ((n + 7) & -8) | 8;
        using var scratch = new Scratch(checked(((2 * stride) + 3) * stride));
        var a = scratch.Pointer;
        var z = a + (stride * stride);
        var d = z + (stride * stride);
        var e = d + stride;
        var tau = e + stride;
        new Span<double>(a + (n * stride), (stride - n) * stride).Clear();
        for (var i = 0; i < n; i++)
        {
            new Span<double>(a + (i * stride) + (i & -T.Count), T.Count).Clear();
            Rows.Scale(matrix + (i * n), 1 / scale, a + (i * stride), i + 1);
        }

        RowReduction<T>.Tridiagonalize(a, n, stride, d, e, tau);
        new Span<double>(z, n * stride).Clear();
        if (!TrySolveLeading(new(d, e, z, stride), a, tau, z, n, stride))
        {
            return false;
        }

        var order = DivideAndConquer<T>.Ascending(d, n, (int*)e, tau);
        for (var i = 0; i < n; i++)
        {
            values[i] = d[order[i]] * scale;
            new Span<double>(z + (order[i] * stride), n).CopyTo(new(vectors + (i * n), n));
        }

        return true;
    }

    /// <summary>
    /// Decomposes the leading n rows of the tridiagonal matrix, and takes their vectors back through the reflectors below n.
    /// Those of the first half touch neither the second half nor the column at the cut, so they are applied before the halves
    /// are joined, to half as many rows.
    /// </summary>
    private static bool TrySolveLeading(DivideAndConquer<T> solver, double* a, double* tau, double* z, int n, int stride)
    {
        var half = n / 2;
        var whole = half < BlockReflectors;
        if (!whole)
        {
            solver.Cut(half);
        }

        var solved = whole
            ? solver.TrySolve(0, n)
            : TrySolveLeading(solver, a, tau, z, half, stride) && solver.TrySolve(half, n - half) && solver.TryJoin(0, n, half);
        for (var first = whole ? 2 : half; solved && first < n; first += BlockReflectors)
        {
            Reflect(a + (first * stride), tau + first, first, Math.Min(BlockReflectors, n - first), z, n, stride);
        }

        return solved;
    }

    /// <summary>The power of two next below the largest entry; NaN if the matrix is not finite, or steeply graded.</summary>
    private static double Scale(double* matrix, int n)
    {
        var largest = 0.0;
        var most = 0.0;
        var least = double.MaxValue;
        for (var i = 0; i < n; i++)
        {
            var row = new Span<double>(matrix + (i * n), i + 1);
            largest = Math.Max(largest, Math.Abs(TensorPrimitives.MaxMagnitude(row)));
            most = Math.Max(most, Math.Abs(row[i]));
            least = Math.Min(least, Math.Abs(row[i]));
        }

        return double.IsNormal(largest) && most <= least * Eigensolvers.SteepestGrade
            ? Math.ScaleB(1, Math.ILogB(largest))
            : double.NaN;
    }

    /// <summary>
    /// Z ← Z H₁ ⋯ H_k = Z − (Z Vᵀ) U, where H_j = I − τ_j v_j v_jᵀ, and U has the rows u_j = τ_j (v_j − Σ_{i>j} (v_j·v_i) u_i).
    /// </summary>
    /// <param name="v">
    /// The reflectors, as rows: the first has <paramref name="shortest"/> entries, and each later one has one more.
    /// </param>
    [MethodImpl(Compiled.AsKernel)]
    private static void Reflect(double* v, double* tau, int shortest, int count, double* z, int n, int stride)
    {
        var length = shortest + count - 1;
        using var scratch = new Scratch(count * (stride + length + count + StripRows));
        var u = scratch.Pointer;
        var columns = u + (count * stride);
        var gram = columns + (count * length);
        var y = gram + (count * count);
        for (var j = 0; j < count; j++)
        {
            new Span<double>(v + (j * stride) + shortest + j, count - 1 - j).Clear();
        }

        Transposition.Copy(v, stride, columns, count, count, length);
        new Product(v, stride, 1, columns, count, gram, count) { LowerOnly = true }.Run(count, length, count);
        for (var j = count - 1; j >= 0; j--)
        {
            var row = u + (j * stride);
            Rows.Scale(v + (j * stride), tau[j], row, length);
            new Product(
                gram + ((j + 1) * count) + j, 0, count, row + stride, stride, row, 0)
            { Scale = -tau[j], Accumulate = true }
                .Run(1, count - 1 - j, length);
        }

        for (var first = 0; first < n; first += StripRows)
        {
            var rows = Math.Min(StripRows, n - first);
            var strip = z + (first * stride);
            new Product(strip, stride, 1, columns, count, y, count).Run(rows, length, count);
            new Product(y, count, 1, u, stride, strip, stride) { Scale = -1, Accumulate = true }.Run(rows, count, length);
        }
    }
}
