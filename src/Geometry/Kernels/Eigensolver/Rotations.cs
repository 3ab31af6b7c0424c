using System.Runtime.CompilerServices;
using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels.Eigensolver;

/// <summary>
/// The rows that QL's rotations turn into eigenvectors. Row i stands for <see cref="Scales"/>[i] times its entries, so a rotation
/// costs two multiply-adds an entry instead of four operations. Rotations are recorded, two sweeps to a slab, and applied later to
/// one narrow strip of columns at a time, which stays in cache.
/// </summary>
internal unsafe struct Rotations<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Columns that are rotated together.</summary>
    public const int Strip = 4;

    /// <summary>A slab has, for each row, two coefficients of its first sweep and two of its second.</summary>
    public const int SlabStride = 4;

    private const int Slabs = 8;

    private readonly T* _slabs;
    private readonly int _n;
    private readonly int _columns;
    private fixed int _top[Slabs];
    private fixed int _bottom[Slabs];
    private int _recorded;

    /// <summary>Lays out n rows of zeros, between two guard rows, in <see cref="Size"/> vectors of memory.</summary>
    public Rotations(T* memory, int n, int columns)
    {
        (_n, _columns, Stride) = (n, columns, StrideFor(columns));
        new Span<T>(memory, (n + 2) * Stride).Clear();
        Rows = memory + Stride;
        Scales = Rows + ((n + 1) * Stride);
        _slabs = Scales + n;
        new Span<T>(Scales, n).Fill(T.Of(1));
    }

    public T* Rows { get; }

    public T* Scales { get; }

    public int Stride { get; }

    private readonly T* Slab => _slabs + (_recorded * (_n + 1) * SlabStride);

    public static int Size(int n, int columns) => checked(((n + 2) * StrideFor(columns)) + n + (Slabs * (n + 1) * SlabStride));

    /// <summary>Where the first (0) or second (1) sweep of the open slab records the rotation of rows 0 and 1. The second runs one row behind.</summary>
    public readonly T* Record(int sweep) => Slab + (sweep == 0 ? SlabStride : 2);

    /// <summary>Closes the slab, given the rows that each sweep covered.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Close(int firstTop, int firstBottom, int secondTop, int secondBottom)
    {
        var (top, bottom) = (Math.Min(firstTop, secondTop), Math.Max(firstBottom, secondBottom));
        Clear(Record(0), top - 1, firstTop);
        Clear(Record(0), firstBottom, bottom);
        Clear(Record(1), top, Math.Min(secondTop, bottom));
        Clear(Record(1), Math.Max(secondBottom, top), bottom + 1);
        (_top[_recorded], _bottom[_recorded]) = (top, bottom);
        if (++_recorded == Slabs)
        {
            Apply();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply()
    {
        for (var column = 0; column < _columns; column += Strip)
        {
            for (var slab = 0; slab < _recorded; slab++)
            {
                Rotate(Rows + (_bottom[slab] * Stride) + column, Stride, _slabs + (((slab * (_n + 1)) + _bottom[slab]) * SlabStride), _bottom[slab] - _top[slab]);
            }
        }

        _recorded = 0;
    }

    /// <summary>Moves an exact power of two from each scale below <paramref name="least"/> into its row, before either leaves the range of a double.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Rescale(double least)
    {
        Apply();
        for (var i = 0; i < _n; i++)
        {
            var small = T.Less(T.Abs(Scales[i]), T.Of(least));
            if (T.Bits(small) != 0)
            {
                var factor = T.Select(small, T.Of(Math.ScaleB(1, -300)), T.Of(1));
                Scales[i] /= factor;
                for (var column = 0; column < _columns; column++)
                {
                    Rows[(i * Stride) + column] *= factor;
                }
            }
        }
    }

    /// <summary>An odd number of strips, so that a strip's rows spread over all the cache's sets.</summary>
    private static int StrideFor(int columns) => (((columns + Strip - 1) / Strip) | 1) * Strip;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Clear(T* record, int from, int to)
    {
        for (var i = from; i < to; i++)
        {
            record[i * SlabStride] = record[(i * SlabStride) + 1] = default;
        }
    }

    /// <summary>Both sweeps climb the strip together. Each carries one row in registers, so a row is loaded and stored once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Rotate(T* row, nint stride, T* record, int rotations)
    {
        T* above = row - stride, below = row + stride;
        T first0 = row[0], first1 = row[1], first2 = row[2], first3 = row[3];
        T second0 = below[0], second1 = below[1], second2 = below[2], second3 = below[3];
        for (; rotations >= 0; rotations--, above -= stride, below -= stride, record -= SlabStride)
        {
            T down = record[0], up = record[1], nextDown = record[2], nextUp = record[3];
            below[0] = Turn(Turn(above[0], ref first0, down, up), ref second0, nextDown, nextUp);
            below[1] = Turn(Turn(above[1], ref first1, down, up), ref second1, nextDown, nextUp);
            below[2] = Turn(Turn(above[2], ref first2, down, up), ref second2, nextDown, nextUp);
            below[3] = Turn(Turn(above[3], ref first3, down, up), ref second3, nextDown, nextUp);
        }

        below[0] = second0;
        below[1] = second1;
        below[2] = second2;
        below[3] = second3;
    }

    /// <summary>Returns the finished lower entry, and carries the upper one on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Turn(T upper, ref T carried, T down, T up)
    {
        var lower = T.MultiplyAdd(down, upper, carried);
        carried = T.MultiplyAdd(up, carried, upper);
        return lower;
    }
}
