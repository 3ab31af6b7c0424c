using static SpdBench.Geometry.Tests.Reference;

namespace SpdBench.Geometry.Tests;

public sealed class MatrixTests
{
    private readonly Random _random = new(1);

    [Fact]
    public void A_congruence_by_a_triangular_matrix_is_the_general_one()
    {
        var random = new Random(9);
        foreach (var n in new[] { 1, 2, 7, 12, 13, 33, 64, 70 })
        {
            double[] upper = [.. Uniform(random, n * n).Select((entry, at) => at % n >= at / n ? entry : 0)];
            double[] matrices = [.. Wishart(random, n), .. Wishart(random, n)];
            var expected = new double[matrices.Length];
            Matrix.Congruence(upper, matrices, expected, n, n);
            Matrix.TriangularCongruence(upper, matrices, n);
            Close(expected, matrices);
        }
    }

    [Fact]
    public void Products_of_every_shape_match_the_definition()
    {
        for (var trial = 0; trial < 400; trial++)
        {
            var most = trial % 10 == 0 ? 150 : 42;
            var (rows, inner, columns) = (_random.Next(1, most), _random.Next(0, 2 * most), _random.Next(1, most));
            var (a, b, start) = (Uniform(_random, rows * inner), Uniform(_random, inner * columns), Uniform(_random, rows * columns));
            var expected = Multiply(a, b, rows, inner, columns);
            double[] result = [.. start.Select(_ => double.NaN)];

            Matrix.Multiply(a, b, result, rows, inner, columns);
            Close(expected, result);
            Matrix.MultiplyTranspose(a, Transpose(b, inner, columns), result, rows, inner, columns);
            Close(expected, result);
            result = [.. start];
            Matrix.TransposeMultiply(Transpose(a, rows, inner), b, result, rows, inner, columns, scale: -2, accumulate: true);
            Close([.. start.Zip(expected, (old, product) => old - (2 * product))], result);
        }
    }

    [Fact]
    public void Congruence_and_covariance_match_the_definition_and_are_exactly_symmetric()
    {
        for (var m = 1; m < 70; m++)
        {
            var n = _random.Next(2, 140);
            var (w, x, result) = (Uniform(_random, n * m), Wishart(_random, n), new double[m * m]);
            Matrix.Congruence(w, x, result, n, m);
            Close(Multiply(Transpose(w, n, m), Multiply(x, w, n, n, m), m, n, m), result);
            Assert.Equal(result, Transpose(result, m, m));

            double[] centred = [.. w.Chunk(n).SelectMany(row => row.Select(value => value - row.Average()))];
            Matrix.Covariance([.. w.Select(value => value + 100)], result, m, n);
            Close([.. Multiply(centred, Transpose(centred, m, n), m, n, m).Select(value => value / (n - 1))], result, 1e-12);
            Assert.Equal(result, Transpose(result, m, m));
        }
    }

    [Fact]
    public void Solve_pivots_and_reports_a_singular_matrix()
    {
        for (var n = 2; n < 40; n++)
        {
            var columns = _random.Next(1, 20);
            var (a, x) = (Uniform(_random, n * n), Uniform(_random, n * columns));
            a[0] = 0;
            var b = Multiply(a, x, n, n, columns);
            Assert.True(Matrix.Solve(a, b, n, columns));
            Close(x, b, 1e-10);
        }

        Assert.False(Matrix.Solve([1, 2, 2, 4], [1, 1], 2, 1));
    }

    [Fact]
    public void Wrong_sizes_and_overlapping_results_are_refused()
    {
        var a = new double[4];
        Assert.Contains("2 × 3", Assert.Throws<ArgumentException>(() => Matrix.Multiply(a, a, new double[6], 2, 2, 3)).Message);
        Assert.Contains("share memory", Assert.Throws<ArgumentException>(() => Matrix.Multiply(a, a, a, 2, 2, 2)).Message);
        Assert.Throws<ArgumentException>(() => Matrix.Symmetrize(new double[5], 2));
    }
}
