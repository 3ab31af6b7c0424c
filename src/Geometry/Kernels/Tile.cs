using System.Runtime.CompilerServices;
using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels;

/// <summary>
/// A block of a <see cref="Product"/> that is summed in registers. Its size is a type argument, so each size compiles without
/// branches.
/// </summary>
internal unsafe struct Tile
{
    public double* B;
    public nint ARowStride;
    public nint AInnerStride;
    public nint BStride;
    public nint CStride;

    /// <summary>Where the last vector starts in a row of B, and of C.</summary>
    public nint BLast, CLast;
    public int Depth;
    public double Scale;
    public bool Accumulate;

    private interface ISize
    {
        static abstract int Value { get; }
    }

    public static int MaxRows => Simd.Has32Registers ? 6 : 4;

    public static int MaxVectors => Simd.Has32Registers ? 4 : 3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Run<T>(int rows, int vectors, double* a, double* c)
        where T : unmanaged, ILanes<T>
    {
        switch (vectors)
        {
            case 1: Run<T, One>(rows, a, c); break;
            case 2: Run<T, Two>(rows, a, c); break;
            case 3: Run<T, Three>(rows, a, c); break;
            default: Run<T, Four>(rows, a, c); break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add<T, TVectors>(double* entry, T b0, T b1, T b2, T b3, ref T c0, ref T c1, ref T c2, ref T c3)
        where T : unmanaged, ILanes<T>
        where TVectors : struct, ISize
    {
        var a = T.Of(*entry);
        c0 = T.MultiplyAdd(a, b0, c0);
        if (TVectors.Value > 1) { c1 = T.MultiplyAdd(a, b1, c1); }
        if (TVectors.Value > 2) { c2 = T.MultiplyAdd(a, b2, c2); }
        if (TVectors.Value > 3) { c3 = T.MultiplyAdd(a, b3, c3); }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Run<T, TVectors>(int rows, double* a, double* c)
        where T : unmanaged, ILanes<T>
        where TVectors : struct, ISize
    {
        switch (rows)
        {
            case 1: Sum<T, One, TVectors>(a, c); break;
            case 2: Sum<T, Two, TVectors>(a, c); break;
            case 3: Sum<T, Three, TVectors>(a, c); break;
            case 4: Sum<T, Four, TVectors>(a, c); break;
            case 5: Sum<T, Five, TVectors>(a, c); break;
            default: Sum<T, Six, TVectors>(a, c); break;
        }
    }

    /// <summary>Vector 0 of a row is its last, the one that may overlap; vectors 1 to 3 lie before it.</summary>
    [MethodImpl(Compiled.AsKernel)]
    private readonly void Sum<T, TRows, TVectors>(double* a, double* c)
        where T : unmanaged, ILanes<T>
        where TRows : struct, ISize
        where TVectors : struct, ISize
    {
        T c00 = default, c01 = default, c02 = default, c03 = default, c10 = default, c11 = default, c12 = default, c13 = default;
        T c20 = default, c21 = default, c22 = default, c23 = default, c30 = default, c31 = default, c32 = default, c33 = default;
        T c40 = default, c41 = default, c42 = default, c43 = default, c50 = default, c51 = default, c52 = default, c53 = default;
        nint down = ARowStride, along = AInnerStride, bStride = BStride, last = BLast;
        double* b = B, lower = a + (3 * down);
        for (var k = Depth; k > 0; k--, a += along, lower += along, b += bStride)
        {
            T b0 = T.Load(b + last), b1 = default, b2 = default, b3 = default;
            if (TVectors.Value > 1) { b1 = T.Load(b); }
            if (TVectors.Value > 2) { b2 = T.Load(b + T.Count); }
            if (TVectors.Value > 3) { b3 = T.Load(b + (2 * T.Count)); }
            Add<T, TVectors>(a, b0, b1, b2, b3, ref c00, ref c01, ref c02, ref c03);
            if (TRows.Value > 1) { Add<T, TVectors>(a + down, b0, b1, b2, b3, ref c10, ref c11, ref c12, ref c13); }
            if (TRows.Value > 2) { Add<T, TVectors>(a + (2 * down), b0, b1, b2, b3, ref c20, ref c21, ref c22, ref c23); }
            if (TRows.Value > 3) { Add<T, TVectors>(lower, b0, b1, b2, b3, ref c30, ref c31, ref c32, ref c33); }
            if (TRows.Value > 4) { Add<T, TVectors>(lower + down, b0, b1, b2, b3, ref c40, ref c41, ref c42, ref c43); }
            if (TRows.Value > 5) { Add<T, TVectors>(lower + (2 * down), b0, b1, b2, b3, ref c50, ref c51, ref c52, ref c53); }
        }

        Store<T, TVectors>(c, c00, c01, c02, c03);
        if (TRows.Value > 1) { Store<T, TVectors>(c + CStride, c10, c11, c12, c13); }
        if (TRows.Value > 2) { Store<T, TVectors>(c + (2 * CStride), c20, c21, c22, c23); }
        if (TRows.Value > 3) { Store<T, TVectors>(c + (3 * CStride), c30, c31, c32, c33); }
        if (TRows.Value > 4) { Store<T, TVectors>(c + (4 * CStride), c40, c41, c42, c43); }
        if (TRows.Value > 5) { Store<T, TVectors>(c + (5 * CStride), c50, c51, c52, c53); }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Store<T, TVectors>(double* row, T c0, T c1, T c2, T c3)
        where T : unmanaged, ILanes<T>
        where TVectors : struct, ISize
    {
        var scale = T.Of(Scale);
        T old0 = default, old1 = default, old2 = default, old3 = default;
        if (Accumulate)
        {
            old0 = *(T*)(row + CLast);
            if (TVectors.Value > 1) { old1 = ((T*)row)[0]; }
            if (TVectors.Value > 2) { old2 = ((T*)row)[1]; }
            if (TVectors.Value > 3) { old3 = ((T*)row)[2]; }
        }

        if (TVectors.Value > 1) { ((T*)row)[0] = T.MultiplyAdd(scale, c1, old1); }
        if (TVectors.Value > 2) { ((T*)row)[1] = T.MultiplyAdd(scale, c2, old2); }
        if (TVectors.Value > 3) { ((T*)row)[2] = T.MultiplyAdd(scale, c3, old3); }
        *(T*)(row + CLast) = T.MultiplyAdd(scale, c0, old0);
    }

    private struct One : ISize { public static int Value => 1; }

    private struct Two : ISize { public static int Value => 2; }

    private struct Three : ISize { public static int Value => 3; }

    private struct Four : ISize { public static int Value => 4; }

    private struct Five : ISize { public static int Value => 5; }

    private struct Six : ISize { public static int Value => 6; }
}
