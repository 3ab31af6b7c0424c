using System.Runtime.CompilerServices;
using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels;

/// <summary>
/// Moves matrices that lie back to back into lanes, entry by entry, and out again. Lanes past the last matrix hold zeros.
/// </summary>
internal static unsafe class Bundle
{
    public static void Load<T>(double* matrices, int count, int size, T* lanes)
        where T : unmanaged, ILanes<T>
    {
        if (count < T.Count)
        {
            new Span<T>(lanes, size).Clear();
        }

        Transposition.Copy(matrices, size, (double*)lanes, T.Count, count, size);
    }

    public static void Store<T>(T* lanes, int count, int size, double* matrices)
        where T : unmanaged, ILanes<T> => Transposition.Copy((double*)lanes, T.Count, matrices, size, size, count);

    /// <summary>Each lane's dot product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Dot<T>(T* x, T* y, nint length)
        where T : unmanaged, ILanes<T>
    {
        T even = default, odd = default;
        for (; length > 1; length -= 2, x += 2, y += 2)
        {
            even = T.MultiplyAdd(x[0], y[0], even);
            odd = T.MultiplyAdd(x[1], y[1], odd);
        }

        return length == 0 ? even + odd : T.MultiplyAdd(*x, *y, even) + odd;
    }
}
