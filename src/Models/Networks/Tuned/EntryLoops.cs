using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SpdBench.Models.Networks.Tuned;

/// <summary>The tuned path's entry-by-entry loops: each is one pass, optimised from its first call.</summary>
internal static class EntryLoops
{
    /// <summary>result = a·x + b·y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Mix(double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y, Span<double> result)
    {
        ReadOnlySpan<Vector<double>> xs = Vectors(x), ys = Vectors(y);
        var results = MemoryMarshal.Cast<double, Vector<double>>(result);
        for (var i = 0; i < results.Length; i++)
        {
            results[i] = (a * xs[i]) + (b * ys[i]);
        }

        for (var i = results.Length * Vector<double>.Count; i < result.Length; i++)
        {
            result[i] = (a * x[i]) + (b * y[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> result)
    {
        ReadOnlySpan<Vector<double>> xs = Vectors(x), ys = Vectors(y);
        var results = MemoryMarshal.Cast<double, Vector<double>>(result);
        for (var i = 0; i < results.Length; i++)
        {
            results[i] = xs[i] * ys[i];
        }

        for (var i = results.Length * Vector<double>.Count; i < result.Length; i++)
        {
            result[i] = x[i] * y[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ReadOnlySpan<Vector<double>> xs = Vectors(x), ys = Vectors(y);
        var sums = Vector<double>.Zero;
        for (var i = 0; i < xs.Length; i++)
        {
            sums += xs[i] * ys[i];
        }

        var sum = Vector.Sum(sums);
        for (var i = xs.Length * Vector<double>.Count; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ReadDiagonal(ReadOnlySpan<double> matrix, Span<double> diagonal)
    {
        for (var i = 0; i < diagonal.Length; i++)
        {
            diagonal[i] = matrix[i * (diagonal.Length + 1)];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WriteDiagonal(ReadOnlySpan<double> diagonal, Span<double> matrix)
    {
        for (var i = 0; i < diagonal.Length; i++)
        {
            matrix[i * (diagonal.Length + 1)] = diagonal[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Pack(ReadOnlySpan<double> matrix, int n, Span<double> triangle)
    {
        for (var i = 0; i < n; i++)
        {
            matrix.Slice(i * n, i + 1).CopyTo(triangle[(i * (i + 1) / 2)..]);
        }
    }

    /// <summary>Fills the lower triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Unpack(ReadOnlySpan<double> triangle, int n, Span<double> matrix)
    {
        for (var i = 0; i < n; i++)
        {
            triangle.Slice(i * (i + 1) / 2, i + 1).CopyTo(matrix[(i * n)..]);
        }
    }

    private static ReadOnlySpan<Vector<double>> Vectors(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values);
}
