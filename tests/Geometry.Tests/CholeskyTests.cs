using static SpdBench.Geometry.Tests.Reference;

namespace SpdBench.Geometry.Tests;

public sealed class CholeskyTests
{
    private readonly Random _random = new(2);

    [Theory]
    [InlineData(1e-30)]
    [InlineData(1)]
    [InlineData(1e30)]
    public void The_factor_rebuilds_solves_and_inverts(double scale)
    {
        for (var n = 1; n < 70; n += 1 + (n / 12))
        {
            double[] a = [.. Wishart(_random, n).Select(value => value * scale)], lower = new double[n * n], inverse = new double[n * n], values = new double[n];
            Assert.True(Cholesky.TryFactor(a, n, lower));
            Assert.All(lower.Where((_, at) => at % n > at / n), entry => Assert.Equal(0, entry));
            Close(a, Multiply(lower, Transpose(lower, n, n), n, n, n));

            Cholesky.Invert(lower, n, inverse);
            Close(Matrix.Identity(n), Multiply(inverse, lower, n, n, n));

            var x = Uniform(_random, 3 * n);
            var b = Multiply(a, x, n, n, 3);
            Cholesky.Solve(lower, b, n, 3);
            Close(x, b, 1e-11);

            Eigen.Values(a, n, values);
            Assert.Equal(values.Sum(Math.Log), Cholesky.LogDeterminant(lower, n), 1e-9);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(33)]
    [InlineData(65)]
    public void A_batch_matches_one_at_a_time_and_a_bad_matrix_spoils_only_itself(int n)
    {
        double[][] matrices = [.. Enumerable.Range(0, 11).Select(_ => Wishart(_random, n))];
        double[] lowers = new double[11 * n * n], inverses = new double[11 * n * n];
        Assert.True(Cholesky.TryFactorBatch([.. matrices.SelectMany(matrix => matrix)], n, lowers));

        (matrices[2][0], matrices[9][^1]) = (-1, double.NaN);
        Assert.False(Cholesky.TryFactorBatch([.. matrices.SelectMany(matrix => matrix)], n, lowers, inverses));
        foreach (var (matrix, lower, inverse) in matrices.Zip(lowers.Chunk(n * n), inverses.Chunk(n * n)))
        {
            if (Cholesky.TryFactor(matrix, n, matrix))
            {
                Close(matrix, lower);
                Close(Matrix.Identity(n), Multiply(inverse, lower, n, n, n));
            }
            else
            {
                Assert.True(lower.Concat(inverse).All(double.IsNaN));
            }
        }
    }

    [Theory]
    [InlineData(1, 2, 1)]
    [InlineData(0, 0, 0)]
    [InlineData(1, double.NaN, 1)]
    [InlineData(1, 0, double.PositiveInfinity)]
    public void What_is_not_positive_definite_is_reported(double first, double off, double second) =>
        Assert.False(Cholesky.TryFactor([first, off, off, second], 2, new double[4]));
}
