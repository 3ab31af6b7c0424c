using System.Numerics;
using System.Runtime.CompilerServices;
using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels;

/// <summary>Short loops along a row. A sum's order is fixed by the length alone, never by where the row lies in memory.</summary>
internal static unsafe class Rows
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(double* x, double* y, int length)
    {
        var sums = Vector<double>.Zero;
        var i = 0;
        for (; i <= length - Vector<double>.Count; i += Vector<double>.Count)
        {
            sums = Vector.MultiplyAddEstimate(Vector.Load(x + i), Vector.Load(y + i), sums);
        }

        var sum = Vector.Sum(sums);
        for (; i < length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>result = scale·x + offset, in place or apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(double* x, double scale, double* result, int length, double offset = 0)
    {
        if (Simd.VectorBits >= 512 && length >= 8)
        {
            Scale(x, Lanes512.Of(scale), Lanes512.Of(offset), result, length);
        }
        else if (Simd.VectorBits >= 256 && length >= 4)
        {
            Scale(x, Lanes256.Of(scale), Lanes256.Of(offset), result, length);
        }
        else if (length >= 2)
        {
            Scale(x, Lanes128.Of(scale), Lanes128.Of(offset), result, length);
        }
        else if (length == 1)
        {
            *result = double.MultiplyAddEstimate(*x, scale, offset);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scale<T>(double* x, T scale, T offset, double* result, nint length)
        where T : unmanaged, ILanes<T>
    {
        var last = T.MultiplyAdd(T.Load(x + length - T.Count), scale, offset);
        for (nint i = 0; i < length - T.Count; i += T.Count)
        {
            T.Store(T.MultiplyAdd(T.Load(x + i), scale, offset), result + i);
        }

        T.Store(last, result + length - T.Count);
    }
}
