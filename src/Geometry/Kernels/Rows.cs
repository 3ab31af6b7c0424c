using System.Numerics;
using System.Runtime.CompilerServices;

namespace SpdBench.Geometry.Kernels;

/// <summary>Short loops along a row. A sum's order is fixed by the length alone, never by where the row lies in memory.</summary>
internal static unsafe class Rows
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(double* x, double* y, int length)
    {
        var (sums, i) = (Vector<double>.Zero, 0);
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

    /// <summary>result = scale·x + offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(double* x, double scale, double* result, int length, double offset = 0)
    {
        var i = 0;
        for (; i <= length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector.MultiplyAddEstimate(Vector.Load(x + i), new(scale), new(offset)).Store(result + i);
        }

        for (; i < length; i++)
        {
            result[i] = double.MultiplyAddEstimate(x[i], scale, offset);
        }
    }
}
