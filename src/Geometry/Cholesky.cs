using System.Runtime.CompilerServices;
using SpdBench.Geometry.Kernels;

namespace SpdBench.Geometry;

/// <summary>A = LLᵀ for a symmetric positive definite A, with L lower triangular and zeros above its diagonal.</summary>
public static unsafe class Cholesky
{
    /// <summary>Factors one matrix, reading its lower triangle. It may be done in place.</summary>
    /// <returns>False if the matrix is not finite and positive definite; <paramref name="lower"/> is then all NaN.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryFactor(ReadOnlySpan<double> a, int n, Span<double> lower)
    {
        Sizes.Require(lower, n, n);
        using var upper = new Scratch(a.Length);
        Matrix.Transpose(a, upper.Span, n, n);
        for (var i = 0; i < n; i++)
        {
            var first = i - (i % Elimination.Block);
            double* row = upper.Pointer + (i * n) + i, above = upper.Pointer + (first * n) + i;
            if (i == first)
            {
                new Product(upper.Pointer + i, 1, n, upper.Pointer + i, n, row, n) { Scale = -1, Accumulate = true }.Run(
                    Math.Min(Elimination.Block, n - i),
                    i,
                    n - i);
            }
            else
            {
                new Product(above, 0, n, above, n, row, 0) { Scale = -1, Accumulate = true }.Run(1, i - first, n - i);
            }

            if (*row is not (> 0 and < double.PositiveInfinity))
            {
                lower.Fill(double.NaN);
                return false;
            }

            Rows.Scale(row, 1 / Math.Sqrt(*row), row, n - i);
            upper.Span.Slice(i * n, i).Clear();
        }

        Matrix.Transpose(upper.Span, lower, n, n);
        return true;
    }

    /// <summary>
    /// Factors many matrices, small ones one to a SIMD lane, and gives each L⁻¹ too unless <paramref name="inverses"/> is empty.
    /// A matrix that is not finite and positive definite gives NaN throughout its own results. It may be done in place.
    /// </summary>
    /// <returns>Whether every matrix was factored.</returns>
    public static bool TryFactorBatch(ReadOnlySpan<double> matrices, int n, Span<double> lowers, Span<double> inverses = default)
    {
        var count = Sizes.Count(matrices, n);
        var size = n * n;
        var all = true;
        Sizes.Require(lowers, count * n, n);
        Sizes.Require(inverses, inverses.IsEmpty ? 0 : count * n, n);
        if (n <= LaneCholesky.Largest)
        {
            fixed (double* source = matrices, l = lowers, inverse = inverses)
            {
                Simd.Run(new LaneCholesky(source, count, n, l, inverse));
            }
        }

        for (var start = 0; start < matrices.Length; start += size)
        {
            var lower = lowers.Slice(start, size);
            if (n > LaneCholesky.Largest && TryFactor(matrices.Slice(start, size), n, lower) && !inverses.IsEmpty)
            {
                Invert(lower, n, inverses.Slice(start, size));
            }

            // A failed pivot leaves NaN in every later one.
            if (double.IsNaN(lower[^1]))
            {
                all = false;
                lower.Fill(double.NaN);
                (inverses.IsEmpty ? default : inverses.Slice(start, size)).Fill(double.NaN);
            }
        }

        return all;
    }

    /// <summary>Replaces B, of n × columns, by A⁻¹B, given A's factor.</summary>
    public static void Solve(ReadOnlySpan<double> lower, Span<double> b, int n, int columns)
    {
        Sizes.Require(lower, n, n);
        Sizes.Require(b, n, columns);
        fixed (double* l = lower, right = b)
        {
            Elimination.Substitute(l, n, 1, right, columns, n, columns);
            Elimination.Substitute(l + (n * n) - 1, -1, -n, right + ((n - 1) * columns), -columns, n, columns);
        }
    }

    /// <summary>inverse = L⁻¹, which is lower triangular too. X ↦ L⁻¹XL⁻ᵀ whitens by A.</summary>
    public static void Invert(ReadOnlySpan<double> lower, int n, Span<double> inverse)
    {
        Sizes.Require(lower, n, n);
        Sizes.Require(inverse, n, n);
        Sizes.RequireApart(inverse, lower);
        Matrix.SetIdentity(inverse, n);
        fixed (double* l = lower, result = inverse)
        {
            Elimination.Substitute(l, n, 1, result, n, n, n, lowerB: true);
        }
    }

    /// <summary>ln det A, given A's factor.</summary>
    public static double LogDeterminant(ReadOnlySpan<double> lower, int n)
    {
        Sizes.Require(lower, n, n);
        var sum = 0.0;
        for (var i = 0; i < lower.Length; i += n + 1)
        {
            sum += Math.Log(lower[i]);
        }

        return 2 * sum;
    }
}
