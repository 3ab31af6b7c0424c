using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels;

/// <summary>Moves matrices that lie back to back into lanes, entry by entry, and out again. Lanes past the last matrix hold zeros.</summary>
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
}
