using System.Runtime.CompilerServices;
using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels;

/// <summary>Multiplies a matrix, entry by entry, by a function's divided differences at its eigenvalues.</summary>
internal readonly unsafe struct DividedDifferences(
    double* eigenvalues,
    double* values,
    double* slopes,
    double* gaps,
    double* matrix,
    int n)
    : IKernel
{
    [MethodImpl(Compiled.AsKernel)]
    public void Run<T>()
        where T : unmanaged, ILanes<T>
    {
        // Rows are padded to whole vectors, and the padding is worked on and dropped.
        nint padded = (n + T.Count - 1) / T.Count * T.Count;
        using Scratch tables = new(4 * (int)padded), weights = new((n * n) + T.Count);
        double* lambda = tables.Pointer, f = lambda + padded, slope = f + padded, resolution = slope + padded;
        tables.Span.Clear();
        for (var i = 0; i < n; i++)
        {
            lambda[i] = eigenvalues[i];
            f[i] = values[i];
            slope[i] = 0.5 * slopes[i];
            resolution[i] = 0.5 * gaps[i];
        }

        for (nint i = 0; i < n; i++)
        {
            T ownLambda = T.Of(lambda[i]), ownF = T.Of(f[i]), ownSlope = T.Of(slope[i]), ownResolution = T.Of(resolution[i]);
            for (nint j = 0; j < padded; j += T.Count)
            {
                var gap = ownLambda - T.Load(lambda + j);
                var apart = T.Less(ownResolution + T.Load(resolution + j), T.Abs(gap));
                T.Store(
                    T.Select(apart, (ownF - T.Load(f + j)) / gap, ownSlope + T.Load(slope + j)), weights.Pointer + (i * n) + j);
            }
        }

        Multiply<T>(matrix, weights.Pointer, n * n);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Multiply<T>(double* entries, double* weights, nint length)
        where T : unmanaged, ILanes<T>
    {
        nint i = 0;
        for (; i <= length - T.Count; i += T.Count)
        {
            T.Store(T.Load(entries + i) * T.Load(weights + i), entries + i);
        }

        for (; i < length; i++)
        {
            entries[i] *= weights[i];
        }
    }
}
