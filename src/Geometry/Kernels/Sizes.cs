using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace SpdBench.Geometry.Kernels;

/// <summary>The checks that stand between a caller's spans and the kernels' pointers.</summary>
internal static class Sizes
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Require(
        ReadOnlySpan<double> values,
        int rows,
        int columns,
        [CallerArgumentExpression(nameof(values))] string name = "")
    {
        if ((rows | columns) < 0 || values.Length != (long)rows * columns)
        {
            Refuse(values.Length, "", rows, columns, name);
        }
    }

    /// <summary>How many n × n matrices there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Count(ReadOnlySpan<double> matrices, int n, [CallerArgumentExpression(nameof(matrices))] string name = "")
    {
        var count = n is > 0 and <= 46340 ? matrices.Length / (n * n) : -1;
        if (count < 0 || count * n * n != matrices.Length)
        {
            Refuse(matrices.Length, "a multiple of ", n, n, name);
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void RequireApart(
        ReadOnlySpan<double> result,
        ReadOnlySpan<double> operand,
        [CallerArgumentExpression(nameof(result))] string name = "")
    {
        if (result.Overlaps(operand))
        {
            RefuseOverlap(name);
        }
    }

    [DoesNotReturn]
    private static void Refuse(int length, string multiple, int rows, int columns, string name) =>
        throw new ArgumentException($"Expected {multiple}{rows} × {columns} values, but there are {length}.", name);

    [DoesNotReturn]
    private static void RefuseOverlap(string name) =>
        throw new ArgumentException("The result must not share memory with an operand.", name);
}
