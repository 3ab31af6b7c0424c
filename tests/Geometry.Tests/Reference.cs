namespace SpdBench.Geometry.Tests;

/// <summary>Textbook loops and seeded matrices to hold the kernels against.</summary>
internal static class Reference
{
    public static double[] Uniform(Random random, int length) => [.. Enumerable.Range(0, length).Select(_ => (2 * random.NextDouble()) - 1)];

    public static double[] Multiply(double[] a, double[] b, int rows, int inner, int columns)
    {
        var result = new double[rows * columns];
        for (var at = 0; at < result.Length; at++)
        {
            var (row, column, sum) = (at / columns, at % columns, 0.0);
            for (var k = 0; k < inner; k++)
            {
                sum += a[(row * inner) + k] * b[(k * columns) + column];
            }

            result[at] = sum;
        }

        return result;
    }

    public static double[] Transpose(double[] a, int rows, int columns) => [.. Enumerable.Range(0, a.Length).Select(at => a[(at % rows * columns) + (at / rows)])];

    public static double[] Diagonal(double[] values) => [.. Enumerable.Range(0, values.Length * values.Length).Select(at => at % (values.Length + 1) == 0 ? values[at / values.Length] : 0)];

    /// <summary>Vᵀ diag(values) V.</summary>
    public static double[] Compose(double[] values, double[] vectors)
    {
        var n = values.Length;
        return Multiply(Transpose(vectors, n, n), [.. vectors.Select((entry, at) => entry * values[at / n])], n, n, n);
    }

    /// <summary>A symmetric matrix with this spectrum, turned by three random reflections.</summary>
    public static double[] WithSpectrum(Random random, double[] values)
    {
        var n = values.Length;
        var turn = Matrix.Identity(n);
        for (var reflection = 0; reflection < 3; reflection++)
        {
            var v = Uniform(random, n);
            var (projected, square) = (Multiply(v, turn, 1, n, n), v.Sum(entry => entry * entry));
            turn = [.. turn.Select((entry, at) => entry - (2 * v[at / n] * projected[at % n] / square))];
        }

        var matrix = Compose(values, turn);
        Matrix.Symmetrize(matrix, n);
        return matrix;
    }

    public static double[] Wishart(Random random, int n)
    {
        var a = Uniform(random, 2 * n * n);
        return Multiply(a, Transpose(a, n, 2 * n), n, 2 * n, n);
    }

    /// <summary>Entry by entry, within a tolerance relative to the largest expected entry.</summary>
    public static void Close(double[] expected, double[] actual, double tolerance = 1e-13)
    {
        Assert.Equal(expected.Length, actual.Length);
        var bound = tolerance * expected.Select(Math.Abs).DefaultIfEmpty().Max();
        var error = expected.Zip(actual, (x, y) => Math.Abs(x - y)).Aggregate(0.0, Math.Max);
        Assert.True(error <= bound, $"Off by {error:g3}, where {bound:g3} is allowed.");
    }
}
