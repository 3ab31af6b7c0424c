using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SpdBench.Geometry.Lanes;

/// <summary>Eight doubles: AVX-512.</summary>
internal readonly unsafe struct Lanes512(Vector512<double> value) : ILanes<Lanes512>
{
    private readonly Vector512<double> _v = value;

    public static int Count => 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Of(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Load(double* source) => *(Lanes512*)source;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Lanes512 value, double* destination) => value._v.Store(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 MultiplyAdd(Lanes512 a, Lanes512 b, Lanes512 c) =>
        new(Vector512.MultiplyAddEstimate(a._v, b._v, c._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Sqrt(Lanes512 value) => new(Vector512.Sqrt(value._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Abs(Lanes512 value) => new(Vector512.Abs(value._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Max(Lanes512 a, Lanes512 b) => new(Vector512.MaxNative(a._v, b._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Min(Lanes512 a, Lanes512 b) => new(Vector512.MinNative(a._v, b._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Least(Lanes512 value) =>
        Lanes256.Least(new(Vector256.MinNative(value._v.GetLower(), value._v.GetUpper())));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Lanes512 value) => Vector512.Sum(value._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Less(Lanes512 a, Lanes512 b) => new(Vector512.LessThan(a._v, b._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Select(Lanes512 mask, Lanes512 whereSet, Lanes512 whereClear) =>
        new(Vector512.ConditionalSelect(mask._v, whereSet._v, whereClear._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Bits(Lanes512 mask) => (uint)mask._v.ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a._v + b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a._v - b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a._v * b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a._v / b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator &(Lanes512 a, Lanes512 b) => new(a._v & b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator |(Lanes512 a, Lanes512 b) => new(a._v | b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 value) => new(-value._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Transpose(double* source, nint sourceStride, double* destination, nint destinationStride)
    {
        var (a0, a1, a2, a3) = Gather(source, sourceStride);
        var (b0, b1, b2, b3) = Gather(source + 4, sourceStride);
        Scatter(a0, a1, a2, a3, destination, destinationStride);
        Scatter(b0, b1, b2, b3, destination + (4 * destinationStride), destinationStride);
    }

    /// <summary>Four columns of eight rows, as rows 0|2, 1|3, 4|6 and 5|7.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector512<double>, Vector512<double>, Vector512<double>, Vector512<double>) Gather(double* rows, nint stride) =>
        (Pair(rows, stride), Pair(rows + stride, stride), Pair(rows + (4 * stride), stride), Pair(rows + (5 * stride), stride));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Pair(double* row, nint stride) =>
        Vector256.Load(row).ToVector512Unsafe().WithUpper(Vector256.Load(row + (2 * stride)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(
        Vector512<double> r02,
        Vector512<double> r13,
        Vector512<double> r46,
        Vector512<double> r57,
        double* columns,
        nint stride)
    {
        var evenTop = Avx512F.UnpackLow(r02, r13);
        var oddTop = Avx512F.UnpackHigh(r02, r13);
        var evenBottom = Avx512F.UnpackLow(r46, r57);
        var oddBottom = Avx512F.UnpackHigh(r46, r57);
        Avx512F.Shuffle4x128(evenTop, evenBottom, 0x88).Store(columns);
        Avx512F.Shuffle4x128(oddTop, oddBottom, 0x88).Store(columns + stride);
        Avx512F.Shuffle4x128(evenTop, evenBottom, 0xDD).Store(columns + (2 * stride));
        Avx512F.Shuffle4x128(oddTop, oddBottom, 0xDD).Store(columns + (3 * stride));
    }
}
