using System.Runtime.CompilerServices;
using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels.Eigensolver;

/// <summary>
/// The rows that QL's rotations turn into eigenvectors. Row i stands for <see cref="Scales"/>[i] times its entries, so a rotation
/// costs two multiply-adds an entry instead of four operations. Rotations are recorded, two sweeps to a slab, and
/// applied later to one narrow strip of columns at a time, which stays in cache.
/// </summary>
internal unsafe struct Rotations<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Columns that are rotated together.</summary>
    private const int Strip = 4;

    /// <summary>A slab has, for each row, two coefficients of its first sweep and two of its second.</summary>
    public const int SlabStride = 4;

    private const int Slabs = 8;

    private readonly T* _rows;
    private readonly T* _slabs;
    private readonly int _n;
    private readonly int _columns;
    private fixed int _top[Slabs];
    private fixed int _bottom[Slabs];
    private int _recorded;

    /// <summary>
    /// Lays out n rows of zeros in <see cref="Size"/> vectors of memory: strip after strip, with a guard row above and below
    /// each.
    /// </summary>
    public Rotations(T* memory, int n, int columns)
    {
        _n = n;
        _columns = columns;
        new Span<T>(memory, Entries(n, columns)).Clear();
        _rows = memory + Strip;
        _slabs = (Scales = memory + Entries(n, columns)) + n;
        new Span<T>(Scales, n).Fill(T.Of(1));
    }

    public T* Scales { get; }

    private readonly T* Slab => _slabs + (_recorded * (_n + 1) * SlabStride);

    public static int Size(int n, int columns) => checked(Entries(n, columns) + n + (Slabs * (n + 1) * SlabStride));

    /// <summary>Sets a row, from vectors that lie <paramref name="step"/> apart.</summary>
    [MethodImpl(Compiled.AsKernel)]
    public readonly void Write(nint row, T* source, nint step)
    {
        for (nint column = 0; column < _columns; column++)
        {
            *At(row, column) = source[column * step];
        }
    }

    /// <summary>Gives a row, with its scale multiplied in.</summary>
    [MethodImpl(Compiled.AsKernel)]
    public readonly void Read(nint row, T* target)
    {
        var scale = Scales[row];
        for (nint column = 0; column < _columns; column++)
        {
            target[column] = scale * *At(row, column);
        }
    }

    /// <summary>
    /// Where the first (0) or second (1) sweep of the open slab records the rotation of rows 0 and 1. The second runs one row
    /// behind.
    /// </summary>
    public readonly T* Record(int sweep) => Slab + (sweep == 0 ? SlabStride : 2);

    /// <summary>Closes the slab, given the rows that each sweep covered.</summary>
    [MethodImpl(Compiled.AsKernel)]
    public void Close(int firstTop, int firstBottom, int secondTop, int secondBottom)
    {
        var top = Math.Min(firstTop, secondTop);
        var bottom = Math.Max(firstBottom, secondBottom);
        Clear(Record(0), top - 1, firstTop);
        Clear(Record(0), firstBottom, bottom);
        Clear(Record(1), top, Math.Min(secondTop, bottom));
        Clear(Record(1), Math.Max(secondBottom, top), bottom + 1);
        _top[_recorded] = top;
        _bottom[_recorded] = bottom;
        if (++_recorded == Slabs)
        {
            Apply();
        }
    }

    [MethodImpl(Compiled.AsKernel)]
    public void Apply()
    {
        for (var column = 0; column < _columns; column += Strip)
        {
            for (var slab = 0; slab < _recorded; slab++)
            {
                Rotate(
                    At(_bottom[slab], column),
                    _slabs + (((slab * (_n + 1)) + _bottom[slab]) * SlabStride),
                    _bottom[slab] - _top[slab]);
            }
        }

        _recorded = 0;
    }

    /// <summary>
    /// Moves an exact power of two from each scale below <paramref name="least"/> into its row, before either leaves the range of
    /// a double.
    /// </summary>
    [MethodImpl(Compiled.AsKernel)]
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
                    *At(i, column) *= factor;
                }
            }
        }
    }

    private static int Entries(int n, int columns) => (n + 2) * ((columns + Strip - 1) / Strip * Strip);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Clear(T* record, int from, int to)
    {
        for (var i = from; i < to; i++)
        {
            record[i * SlabStride] = record[(i * SlabStride) + 1] = default;
        }
    }

    /// <summary>
    /// Both sweeps climb the strip together. Each carries one row in registers, so a row is loaded and stored once.
    /// </summary>
    [MethodImpl(Compiled.AsKernel)]
    private static void Rotate(T* row, T* record, int rotations)
    {
        T* above = row - Strip, below = row + Strip;
        T first0 = row[0], first1 = row[1], first2 = row[2], first3 = row[3];
        T second0 = below[0], second1 = below[1], second2 = below[2], second3 = below[3];
        for (; rotations >= 0; rotations--, above -= Strip, below -= Strip, record -= SlabStride)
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly T* At(nint row, nint column) =>
        _rows + ((column & -Strip) * (_n + 2)) + (row * Strip) + (column & (Strip - 1));
}
