using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels;

/// <summary>
/// C = scale·A·B, or C += scale·A·B, on strided memory. A's entries are broadcast, so it can be read transposed at no cost;
/// the rows of B and C are vectors. A ragged last vector is moved back to overlap its neighbour, which needs no masks or padding.
/// </summary>
internal unsafe struct Product
{
    public double* A;
    public double* B;
    public double* C;
    public nint ARowStride;
    public nint AInnerStride;
    public nint BStride;
    public nint CStride;
    public double Scale;
    public bool Accumulate;

    /// <summary>Only the lower triangle of C is wanted; what lies above it may or may not be written.</summary>
    public bool LowerOnly;

    /// <summary>A panel of B this deep fills most of the first-level cache.</summary>
    private const int PanelDepth = 128;

    /// <summary>With this many rows to multiply, copying a panel of B to aligned memory pays.</summary>
    private const int RowsToPack = 48;

    public Product(double* a, nint aRowStride, nint aInnerStride, double* b, nint bStride, double* c, nint cStride)
    {
        A = a;
        B = b;
        C = c;
        ARowStride = aRowStride;
        AInnerStride = aInnerStride;
        BStride = bStride;
        CStride = cStride;
        Scale = 1;
    }

    [MethodImpl(Compiled.AsKernel)]
    public readonly void Run(int rows, int inner, int columns)
    {
        if (Simd.VectorBits >= 512 && columns >= 8)
        {
            Run<Lanes512>(rows, inner, columns);
        }
        else if (Simd.VectorBits >= 256 && columns >= 4)
        {
            Run<Lanes256>(rows, inner, columns);
        }
        else if (columns >= 2)
        {
            Run<Lanes128>(rows, inner, columns);
        }
        else if (columns == 1)
        {
            RunColumn(rows, inner);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Run<T>(int rows, int inner, int columns)
        where T : unmanaged, ILanes<T>
    {
        if (rows < RowsToPack || inner < 16)
        {
            RunPanels<T>(rows, 0, inner, columns, null);
        }
        else
        {
            RunPacked<T>(rows, inner, columns);
        }
    }

    [MethodImpl(Compiled.AsKernel)]
    private readonly void RunPacked<T>(int rows, int inner, int columns)
        where T : unmanaged, ILanes<T>
    {
        using var panel = new Scratch(PanelDepth * Tile.MaxVectors * T.Count);
        for (int done = 0, blocks = (inner + PanelDepth - 1) / PanelDepth; blocks > 0; blocks--)
        {
            var depth = (inner - done) / blocks;
            RunPanels<T>(rows, done, depth, columns, panel.Pointer);
            done += depth;
        }
    }

    [MethodImpl(Compiled.AsKernel)]
    private readonly void RunPanels<T>(int rows, int first, int depth, int columns, double* packed)
        where T : unmanaged, ILanes<T>
    {
        var tile = new Tile
        {
            ARowStride = ARowStride,
            AInnerStride = AInnerStride,
            CStride = CStride,
            Depth = depth,
            Scale = Scale,
            Accumulate = Accumulate || first > 0,
        };
        for (int column = 0, left = (columns + T.Count - 1) / T.Count; left > 0;)
        {
            // The last panel is never one ragged vector: that would overlap a panel that is already summed.
            var vectors = left == Tile.MaxVectors + 1 ? left - 2 : Math.Min(left, Tile.MaxVectors);
            var last = Math.Min((vectors - 1) * T.Count, columns - column - T.Count);
            tile.B = B + (first * BStride) + column;
            tile.BStride = BStride;
            if (packed is not null)
            {
                Pack<T>(tile.B, depth, vectors, last, packed);
                tile.B = packed;
                tile.BStride = vectors * T.Count;
            }

            for (var row = LowerOnly ? column : 0; row < rows;)
            {
                var height = rows - row < 2 * Tile.MaxRows && rows - row > Tile.MaxRows
                    ? (rows - row + 1) / 2
                    : Math.Min(rows - row, Tile.MaxRows);
                var width = LowerOnly ? Math.Min(vectors, (row + height - column + T.Count - 1) / T.Count) : vectors;
                tile.CLast = width == vectors ? last : (width - 1) * T.Count;
                tile.BLast = packed is null ? tile.CLast : (width - 1) * T.Count;
                if (column == 0 && packed is not null && ARowStride == depth)
                {
                    Prefetch(A + ((row + height) * ARowStride) + first, Math.Min(Tile.MaxRows, rows - row - height), depth);
                }

                tile.Run<T>(height, width, A + (row * ARowStride) + (first * AInnerStride), C + (row * CStride) + column);
                row += height;
            }

            column += vectors * T.Count;
            left -= vectors;
        }
    }

    /// <summary>
    /// Asks for the next tile's rows of A. They are too short for the processor to foresee, and data often come from main memory.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Prefetch(double* row, int rows, nint depth)
    {
        for (; Sse.IsSupported && rows > 0; rows--, row += ARowStride)
        {
            for (nint k = 0; k < depth; k += 8)
            {
                Sse.Prefetch0(row + k);
            }
        }
    }

    [MethodImpl(Compiled.AsKernel)]
    private readonly void Pack<T>(double* source, int depth, int vectors, int last, double* packed)
        where T : unmanaged, ILanes<T>
    {
        for (var k = 0; k < depth; k++, source += BStride)
        {
            for (var vector = 0; vector < vectors; vector++, packed += T.Count)
            {
                T.Store(T.Load(source + Math.Min(vector * T.Count, last)), packed);
            }
        }
    }

    [MethodImpl(Compiled.AsKernel)]
    private readonly void RunColumn(int rows, int inner)
    {
        for (var row = 0; row < rows; row++)
        {
            var sum = 0.0;
            for (var k = 0; k < inner; k++)
            {
                sum = double.MultiplyAddEstimate(A[(row * ARowStride) + (k * AInnerStride)], B[k * BStride], sum);
            }

            C[row * CStride] = double.MultiplyAddEstimate(Scale, sum, Accumulate ? C[row * CStride] : 0);
        }
    }
}
