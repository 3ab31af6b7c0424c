using System.Runtime.CompilerServices;
using SpdBench.Geometry.Kernels.Eigensolver;
using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels.Logarithm;

/// <summary>
/// Replaces matrices by their logarithms without finding an eigenvector, one to a lane: with X = QTQᵀ for a tridiagonal
/// T, log X is Q log(T) Qᵀ. That is half the arithmetic of a decomposition, and no iteration. A matrix that is not
/// positive definite, or is too badly conditioned for the quadrature, is left as it is.
/// </summary>
/// <param name="done">Takes, for each matrix, whether it was replaced.</param>
/// <param name="norms">
/// Unless it is null, it takes each ‖log X‖ = ‖log T‖ instead, which needs no way back, and the matrices are left as they are.
/// </param>
internal readonly unsafe struct LaneLogarithm(double* matrices, int count, int n, bool* done, double* norms = null) : IKernel
{
    /// <summary>Between these sizes it is faster than a decomposition.</summary>
    public const int Smallest = 12, Largest = 256;

    public void Run<T>()
        where T : unmanaged, ILanes<T>
    {
        for (var first = 0; first < count; first += T.Count)
        {
            var taken = Math.Min(T.Count, count - first);
            RunBundle<T>(matrices + (first * n * n), taken, n, done + first, norms is null ? null : norms + first);
        }
    }

    [MethodImpl(Compiled.AsKernel)]
    private static void RunBundle<T>(double* matrices, int count, int n, bool* done, double* norms)
        where T : unmanaged, ILanes<T>
    {
        var entries = n * (n + 1) / 2;
        using var scratch = new Scratch(T.Count * ((2 * entries) + ((3 + LaneReduction<T>.WorkPerRow) * n)));
        T* d = (T*)scratch.Pointer, e = d + n, tau = e + n, work = tau + n;
        T* reflectors = work + (LaneReduction<T>.WorkPerRow * n), logarithm = reflectors + entries;

        var declined = LaneEigensolver<T>.Load(matrices, count, n, reflectors, out var scale);
        LaneReduction<T>.Tridiagonalize(reflectors, n, d, e, tau, work);
        var tridiagonal = new TridiagonalLogarithm<T>(d, e, n);
        declined |= tridiagonal.Bound(out var least, out var largest);
        for (var lane = 0; lane < count; lane++)
        {
            done[lane] = (declined >> lane & 1) == 0;
        }

        if (!new Span<bool>(done, count).Contains(true))
        {
            return;
        }

        tridiagonal.Write(logarithm, least, largest, scale, declined);
        if (norms is not null)
        {
            var norm = Norm(logarithm, n);
            new Span<double>(&norm, count).CopyTo(new(norms, count));
            return;
        }

        LaneReduction<T>.TurnBack(reflectors, n, tau, logarithm, work);

        // The reflectors' memory takes the triangles, one after another.
        var triangles = (double*)reflectors;
        Bundle.Store(logarithm, T.Count, entries, triangles);
        for (var lane = 0; lane < count; lane++)
        {
            if (done[lane])
            {
                Unpack(triangles + (lane * entries), n, matrices + (lane * n * n));
            }
        }
    }

    /// <summary>The Frobenius norm, in which an entry below the diagonal counts twice.</summary>
    [MethodImpl(Compiled.AsKernel)]
    private static T Norm<T>(T* triangle, int n)
        where T : unmanaged, ILanes<T>
    {
        T squares = default;
        for (var i = 0; i < n; i++)
        {
            var row = LaneReduction<T>.Row(triangle, i);
            squares += T.MultiplyAdd(T.Of(2), Bundle.Dot(row, row, i), row[i] * row[i]);
        }

        return T.Sqrt(squares);
    }

    [MethodImpl(Compiled.AsKernel)]
    private static void Unpack(double* triangle, int n, double* matrix)
    {
        for (var i = 0; i < n; i++)
        {
            Rows.Scale(triangle + (i * (i + 1) / 2), 1, matrix + (i * n), i + 1);
        }

        Transposition.Mirror(matrix, n);
    }
}
