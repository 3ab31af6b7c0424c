using System.Runtime.CompilerServices;
using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels.Eigensolver;

/// <summary>Decomposes a bundle of symmetric matrices, one to a lane, so that the code reads like the scalar algorithm.</summary>
internal static unsafe class LaneEigensolver<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary><paramref name="vectors"/> may be null, or the matrices themselves.</summary>
    [MethodImpl(Compiled.AsKernel)]
    public static void Decompose(double* matrices, int count, int n, double* values, double* vectors)
    {
        using var scratch = new Scratch(
            T.Count * ((n * (n + 1) / 2) + ((3 + LaneReduction<T>.WorkPerRow) * n) + Rotations<T>.Size(n, n)));
        T* d = (T*)scratch.Pointer, e = d + n, tau = e + n, work = tau + n, a = work + (
            LaneReduction<T>.WorkPerRow * n), memory = LaneReduction<T>.Row(a, n);

        var declined = Load(matrices, count, n, a, out var scale);
        LaneReduction<T>.Tridiagonalize(a, n, d, e, tau, work);
        Rotations<T> rotations = default;
        if (vectors is not null)
        {
            rotations = new(memory, n, n);
            LaneReduction<T>.Accumulate(a, n, tau, rotations, work);
        }

        declined |= new TridiagonalQl<T>(d, e, n).Diagonalize(vectors is null ? null : &rotations);
        for (var i = 0; i < n; i++)
        {
            T rank = Rank(d, n, i), value = d[i] * scale;
            if (vectors is not null)
            {
                rotations.Read(i, work + n);
                Bundle.Store(work + n, T.Count, n, (double*)work);
            }

            for (var lane = 0; lane < count; lane++)
            {
                if ((declined >> lane & 1) == 0)
                {
                    var place = (lane * n) + (int)((double*)&rank)[lane];
                    values[place] = ((double*)&value)[lane];
                    if (vectors is not null)
                    {
                        Rows.Scale((double*)work + (lane * n), 1, vectors + (place * n), n);
                    }
                }
            }
        }

        for (var lane = 0; lane < count; lane++)
        {
            if ((declined >> lane & 1) != 0)
            {
                RowEigensolver<T>.Decompose(
                    matrices + (lane * n * n),
                    n,
                    values + (lane * n),
                    vectors is null ? null : vectors + (lane * n * n));
            }
        }
    }

    /// <summary>
    /// Packs the lower triangles into lanes, each divided by a power of two. Returns a bit for each lane that is
    /// steeply graded or not finite, and zeroes it.
    /// </summary>
    [MethodImpl(Compiled.AsKernel)]
    public static uint Load(double* matrices, int count, int n, T* triangle, out T scale)
    {
        T largest = default, poison = default, most = default, least = T.Of(double.MaxValue);
        if (count < T.Count)
        {
            new Span<T>(triangle, n * (n + 1) / 2).Clear();
        }

        for (nint i = 0; i < n; i++)
        {
            var row = LaneReduction<T>.Row(triangle, i);
            Transposition.Copy(matrices + (i * n), n * n, (double*)row, T.Count, count, (int)i + 1);
            for (nint j = 0; j <= i; j++)
            {
                largest = T.Max(largest, T.Abs(row[j]));
                poison |= row[j] * default(T);
            }

            most = T.Max(most, T.Abs(row[i]));
            least = T.Min(least, T.Abs(row[i]));
        }

        var taken = T.Less(poison, T.Of(1)) & T.Less(most, T.MultiplyAdd(least, T.Of(Eigensolvers.SteepestGrade), T.Of(1e-300)));
        scale = T.Max(largest & T.Of(double.PositiveInfinity), T.Of(Math.ScaleB(1, -1022)));
        var shrink = T.Of(1) / scale;
        for (var end = LaneReduction<T>.Row(triangle, n); triangle < end; triangle++)
        {
            *triangle = (*triangle * shrink) & taken;
        }

        return ~T.Bits(taken);
    }

    /// <summary>Where d[i] stands in ascending order, ties going by index.</summary>
    [MethodImpl(Compiled.AsKernel)]
    private static T Rank(T* d, nint n, nint i)
    {
        T rank = T.Of(i), own = d[i], one = T.Of(1);
        for (nint j = 0; j < i; j++)
        {
            rank -= T.Less(own, d[j]) & one;
        }

        for (var j = i + 1; j < n; j++)
        {
            rank += T.Less(d[j], own) & one;
        }

        return rank;
    }
}
