using SpdBench.Geometry.Kernels;

namespace SpdBench.Geometry;

/// <summary>
/// Products of dense matrices, held row after row in spans. A parameter named <c>matrices</c> takes any number of them,
/// back to back.
/// Everything here is safe to call from many threads, and allocates nothing once a thread has seen its largest problem.
/// </summary>
public static unsafe class Matrix
{
    /// <summary>
    /// result = scale·AB, for A of rows × inner and B of inner × columns; with <paramref name="accumulate"/>, result += scale·AB.
    /// </summary>
    public static void Multiply(
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        Span<double> result,
        int rows,
        int inner,
        int columns,
        double scale = 1,
        bool accumulate = false) =>
        Multiply(a, inner, 1, b, result, rows, inner, columns, scale, accumulate);

    /// <summary>
    /// result = scale·AᵀB, for A of inner × rows and B of inner × columns. As fast as
    /// <see cref="Multiply(ReadOnlySpan{double}, ReadOnlySpan{double}, Span{double}, int, int, int, double, bool)"/>.
    /// </summary>
    public static void TransposeMultiply(
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        Span<double> result,
        int rows,
        int inner,
        int columns,
        double scale = 1,
        bool accumulate = false) =>
        Multiply(a, 1, rows, b, result, rows, inner, columns, scale, accumulate);

    /// <summary>
    /// result = scale·ABᵀ, for A of rows × inner and B of columns × inner. B is transposed first, so let it be the smaller.
    /// </summary>
    public static void MultiplyTranspose(
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        Span<double> result,
        int rows,
        int inner,
        int columns,
        double scale = 1,
        bool accumulate = false)
    {
        using var transposed = new Scratch(b.Length);
        Transpose(b, transposed.Span, columns, inner);
        Multiply(a, transposed.Span, result, rows, inner, columns, scale, accumulate);
    }

    /// <summary>
    /// result = scale·AᵀB, for A and B of inner × n whose product is known to be symmetric. Only the lower triangle is computed,
    /// and then mirrored.
    /// </summary>
    public static void SymmetricProduct(
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        Span<double> result,
        int inner,
        int n,
        double scale = 1) =>
        Multiply(a, 1, n, b, result, n, inner, n, scale, accumulate: false, symmetric: true);

    /// <summary>result = scale·AAᵀ, exactly symmetric, for A of rows × columns.</summary>
    public static void Gram(ReadOnlySpan<double> a, Span<double> result, int rows, int columns, double scale = 1)
    {
        using var transposed = new Scratch(a.Length);
        Transpose(a, transposed.Span, rows, columns);
        SymmetricProduct(transposed.Span, transposed.Span, result, columns, rows, scale);
    }

    /// <summary>The covariance of signals held as channels × times: each row less its mean, and divisor times − ddof.</summary>
    public static void Covariance(ReadOnlySpan<double> signals, Span<double> result, int channels, int times, int ddof = 1)
    {
        Sizes.Require(signals, channels, times);
        using Scratch centred = new(signals.Length), ones = new(times);
        ones.Span.Fill(1);
        fixed (double* source = signals)
        {
            for (var start = 0; start < signals.Length; start += times)
            {
                Rows.Scale(
                    source + start, 1, centred.Pointer + start, times, -Rows.Dot(source + start, ones.Pointer, times) / times);
            }
        }

        Gram(centred.Span, result, channels, times, 1.0 / (times - ddof));
    }

    /// <summary>
    /// X ↦ WᵀXW, exactly symmetric, for W of n × m and each symmetric n × n matrix X. With n = m it may be done in place.
    /// </summary>
    public static void Congruence(ReadOnlySpan<double> w, ReadOnlySpan<double> matrices, Span<double> results, int n, int m)
    {
        var count = Sizes.Count(matrices, n);
        Sizes.Require(results, count * m, m);
        using var right = new Scratch(w.Length);
        for (var index = 0; index < count; index++)
        {
            Multiply(matrices.Slice(index * n * n, n * n), w, right.Span, n, n, m);
            SymmetricProduct(w, right.Span, results.Slice(index * m * m, m * m), n, m);
        }
    }

    /// <summary>
    /// X ↦ WᵀXW in place, for an upper triangular W, with about a third of the arithmetic. Column j of XW is needed down to row j
    /// only, and takes X's first j columns; so both products are taken a panel of columns at a time.
    /// </summary>
    internal static void TriangularCongruence(ReadOnlySpan<double> w, Span<double> matrices, int n)
    {
        var count = Sizes.Count(matrices, n);
        Sizes.Require(w, n, n);
        var width = Tile.MaxVectors * Simd.VectorBits / 64;
        using var right = new Scratch(n * n);
        fixed (double* upper = w, start = matrices)
        {
            for (var x = start; x < start + (count * n * n); x += n * n)
            {
                for (var end = n; end > 0; end -= width)
                {
                    var first = Math.Max(0, end - width);
                    new Product(x, n, 1, upper + first, n, right.Pointer + first, n).Run(end, end, end - first);
                }

                for (var end = n; end > 0; end -= width)
                {
                    var first = Math.Max(0, end - width);
                    new Product(right.Pointer + first, 1, n, upper + first, n, x + (first * n) + first, n)
                        .Run(n - first, end, end - first);
                }

                Transposition.Mirror(x, n);
            }
        }
    }

    /// <summary>result = Aᵀ, for A of rows × columns.</summary>
    public static void Transpose(ReadOnlySpan<double> a, Span<double> result, int rows, int columns)
    {
        Sizes.Require(a, rows, columns);
        Sizes.Require(result, columns, rows);
        Sizes.RequireApart(result, a);
        fixed (double* source = a, destination = result)
        {
            Transposition.Copy(source, columns, destination, rows, rows, columns);
        }
    }

    /// <summary>X ↦ (X + Xᵀ)/2, in place.</summary>
    public static void Symmetrize(Span<double> matrices, int n)
    {
        var count = Sizes.Count(matrices, n);
        for (var index = 0; index < count; index++)
        {
            var matrix = matrices.Slice(index * n * n, n * n);
            for (var i = 1; i < n; i++)
            {
                for (var j = 0; j < i; j++)
                {
                    matrix[(i * n) + j] = matrix[(j * n) + i] = 0.5 * (matrix[(i * n) + j] + matrix[(j * n) + i]);
                }
            }
        }
    }

    /// <summary>Copies each matrix's lower triangle onto its upper.</summary>
    public static void MirrorLower(Span<double> matrices, int n)
    {
        var count = Sizes.Count(matrices, n);
        fixed (double* first = matrices)
        {
            for (var index = 0; index < count; index++)
            {
                Transposition.Mirror(first + (index * n * n), n);
            }
        }
    }

    /// <summary>A new n × n identity matrix.</summary>
    public static double[] Identity(int n)
    {
        var identity = new double[checked(n * n)];
        AddToDiagonal(identity, n, 1);
        return identity;
    }

    /// <summary>Makes each matrix the identity.</summary>
    public static void SetIdentity(Span<double> matrices, int n)
    {
        matrices.Clear();
        AddToDiagonal(matrices, n, 1);
    }

    /// <summary>X ↦ X + value·I, in place.</summary>
    public static void AddToDiagonal(Span<double> matrices, int n, double value)
    {
        var count = Sizes.Count(matrices, n);
        for (var index = 0; index < count; index++)
        {
            for (var i = 0; i < n; i++)
            {
                matrices[(((index * n) + i) * n) + i] += value;
            }
        }
    }

    /// <summary>The sum of the diagonal.</summary>
    public static double Trace(ReadOnlySpan<double> a, int n)
    {
        Sizes.Require(a, n, n);
        var trace = 0.0;
        for (var i = 0; i < a.Length; i += n + 1)
        {
            trace += a[i];
        }

        return trace;
    }

    /// <summary>Replaces B, of n × columns, by A⁻¹B, using elimination with row pivoting. A is left as it is.</summary>
    /// <returns>False if A is singular or not finite; B is then unspecified.</returns>
    public static bool Solve(ReadOnlySpan<double> a, Span<double> b, int n, int columns)
    {
        Sizes.Require(a, n, n);
        Sizes.Require(b, n, columns);
        fixed (double* left = a, right = b)
        {
            return Elimination.Solve(left, right, n, columns);
        }
    }

    private static void Multiply(
        ReadOnlySpan<double> a,
        int rowStride,
        int innerStride,
        ReadOnlySpan<double> b,
        Span<double> result,
        int rows,
        int inner,
        int columns,
        double scale,
        bool accumulate,
        bool symmetric = false)
    {
        Sizes.Require(a, rows, inner);
        Sizes.Require(b, inner, columns);
        Sizes.Require(result, rows, columns);
        Sizes.RequireApart(result, a);
        Sizes.RequireApart(result, b);
        fixed (double* left = a, right = b, target = result)
        {
            new Product(left, rowStride, innerStride, right, columns, target, columns)
            {
                Scale = scale,
                Accumulate = accumulate,
                LowerOnly = symmetric,
            }.Run(rows, inner, columns);
            if (symmetric)
            {
                Transposition.Mirror(target, rows);
            }
        }
    }
}
