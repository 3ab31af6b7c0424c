using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SpdBench.Models.Networks.Algebra;

/// <summary>The tuned path's entry-by-entry loops: each is one pass, optimised from its first call.</summary>
internal static unsafe class EntryLoops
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

    /// <summary>AMSGrad in one pass. It runs on to the end of the last cache line, which every buffer owns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Descend(double* values, double* gradient, double* first, double* second, double* greatest, nint length, AmsGradStep step)
    {
        Vector512<double> rate = Vector512.Create(step.Rate), correction = Vector512.Create(step.Correction), epsilon = Vector512.Create(AmsGradStep.Epsilon);
        for (nint i = 0; i < length; i += 8)
        {
            var g = Vector512.Load(gradient + i);
            var m = (AmsGradStep.Beta1 * Vector512.Load(first + i)) + ((1 - AmsGradStep.Beta1) * g);
            var v = (AmsGradStep.Beta2 * Vector512.Load(second + i)) + ((1 - AmsGradStep.Beta2) * g * g);
            var most = Vector512.MaxNative(Vector512.Load(greatest + i), v);
            m.Store(first + i);
            v.Store(second + i);
            most.Store(greatest + i);
            (Vector512.Load(values + i) + (rate * m / ((Vector512.Sqrt(most) * correction) + epsilon))).Store(values + i);
        }
    }

    private static ReadOnlySpan<Vector<double>> Vectors(ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);
}
