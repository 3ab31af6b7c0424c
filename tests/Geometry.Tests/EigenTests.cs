using static SpdBench.Geometry.Tests.Reference;

namespace SpdBench.Geometry.Tests;

public sealed class EigenTests
{
    private static readonly Dictionary<string, Func<Random, int, double[]>> Kinds = new()
    {
        ["wishart"] = Wishart,
        ["indefinite"] = (random, n) => WithSpectrum(random, Uniform(random, n)),
        ["repeated"] = (random, n) => WithSpectrum(random, Spectrum(n, i => 1 + (i % 3))),
        ["clustered"] = (random, n) => WithSpectrum(random, Spectrum(n, i => 1 + (i % 2) + (random.NextDouble() * Math.Pow(10, -random.Next(6, 17))))),
        ["graded"] = (random, n) => WithSpectrum(random, Spectrum(n, i => Math.Pow(1e-12, i / Math.Max(1.0, n - 1)))),
        ["low rank plus a ridge"] = (random, n) => WithSpectrum(random, Spectrum(n, i => 1e-4 + (i % 4 == 0 ? random.NextDouble() : 0))),
        ["diagonal"] = (random, n) => Diagonal(Uniform(random, n)),
        ["identity"] = (_, n) => Matrix.Identity(n),
        ["zero"] = (_, n) => new double[n * n],
        ["ones"] = (_, n) => Entries(n, (_, _) => 1),
        ["blocks"] = (random, n) => [.. Wishart(random, n).Select((entry, at) => at / n / 3 == at % n / 3 ? entry : 0)],
        ["equal blocks"] = (_, n) => Entries(n, (i, j) => i / 2 != j / 2 ? 0 : i == j ? 2 : 1),
        ["wilkinson"] = (_, n) => Entries(n, (i, j) => i == j ? Math.Abs(i - ((n - 1) / 2.0)) : Math.Abs(i - j) == 1 ? 1 : 0),
        ["path"] = (_, n) => Entries(n, (i, j) => Math.Abs(i - j) == 1 ? 1 : 0),
        ["hilbert"] = (_, n) => Entries(n, (i, j) => 1.0 / (i + j + 1)),
    };

    public static TheoryData<string> KindNames => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(KindNames))]
    public void Decompositions_are_orthonormal_ascending_and_rebuild_the_matrix(string kind)
    {
        var random = new Random(3);
        double[] scales = [1, 1e-30, 1e30, 1e-250, 1e250, 3, 1, 1, 1, 1, 1];
        foreach (var n in new[] { 1, 2, 3, 4, 5, 7, 8, 9, 12, 21, 33, 70 })
        {
            double[][] matrices = [.. scales.Select(scale => Kinds[kind](random, n).Select(entry => entry * scale).ToArray())];
            foreach (var (matrix, (values, vectors)) in matrices.Zip(Batch(matrices, n)))
            {
                Verify(matrix, values, vectors);
                Eigen.Decompose(matrix, n, values, vectors);
                Verify(matrix, values, vectors);
            }
        }
    }

    [Theory]
    [InlineData("wishart", 200)]
    [InlineData("path", 130)]
    [InlineData("clustered", 257)]
    public void Large_matrices_decompose_too(string kind, int n)
    {
        double[] matrix = Kinds[kind](new Random(6), n), alone = new double[n];
        var (values, vectors) = Batch([matrix], n)[0];
        Verify(matrix, values, vectors);
        Eigen.Values(matrix, n, alone);
        Close(values, alone);
    }

    [Theory]
    [MemberData(nameof(KindNames))]
    public void The_solver_for_large_matrices_takes_every_kind(string kind)
    {
        var random = new Random(6);
        foreach (var (n, scale) in new[] { (3, 1), (17, 1), (39, 3), (64, 1e-250), (75, 1e250), (101, 1), (130, 1), (147, 1) })
        {
            double[] matrix = [.. Kinds[kind](random, n).Select(entry => entry * scale)];
            var values = new double[n];
            var vectors = (double[])matrix.Clone();
            Eigen.Solve(vectors, n, values, vectors, largestInLanes: 0);
            Verify(matrix, values, vectors);
        }
    }

    [Fact]
    public void A_large_matrix_that_is_not_finite_gives_NaN()
    {
        var matrix = Matrix.Identity(260);
        matrix[260] = double.NaN;
        Assert.All(Batch([matrix], 260)[0].Values, value => Assert.True(double.IsNaN(value)));
    }

    [Fact]
    public void A_result_does_not_depend_on_its_neighbours_even_when_they_are_not_finite()
    {
        const int n = 11;
        var random = new Random(4);
        double[][] matrices = [.. Enumerable.Range(0, 3).SelectMany(_ => Kinds.Values.Select(make => make(random, n)))];
        matrices[0][n] = double.NaN;
        matrices[17][0] = double.PositiveInfinity;
        var alone = matrices.ToDictionary(matrix => matrix, matrix => Batch([matrix], n)[0]);
        Assert.All([.. alone[matrices[0]].Values, .. alone[matrices[17]].Vectors], value => Assert.True(double.IsNaN(value)));

        for (var trial = 0; trial < 10; trial++)
        {
            random.Shuffle(matrices);
            var some = matrices[..random.Next(1, matrices.Length)];
            foreach (var (matrix, result) in some.Zip(Batch(some, n)))
            {
                Assert.Equal(alone[matrix].Values, result.Values);
                Assert.Equal(alone[matrix].Vectors, result.Vectors);
            }
        }
    }

    [Fact]
    public void A_large_graded_matrix_goes_to_the_solver_that_keeps_its_small_eigenvalues()
    {
        const int n = 40;
        double[] matrix = [.. Wishart(new Random(5), n).Select((entry, at) => entry * Math.Pow(0.5, (at / n) + (at % n)))];
        double[] Values(int? largestInLanes)
        {
            var values = new double[n];
            Eigen.Solve(matrix, n, values, new double[n * n], largestInLanes);
            return values;
        }

        Assert.Equal(Values(null), Values(0));
    }

    [Fact]
    public void Channels_in_very_different_units_keep_their_small_eigenvalues()
    {
        const int n = 12;
        var random = new Random(5);
        var units = Spectrum(n, i => i % 3 == 1 ? 1e-6 : 1e-14);
        double[] matrix = [.. Wishart(random, n).Select((entry, at) => entry * units[at / n] * units[at % n])], lower = new double[n * n], values = new double[n];
        Assert.True(Cholesky.TryFactor(matrix, n, lower));

        Assert.Equal(Cholesky.LogDeterminant(lower, n), Batch([matrix], n)[0].Values.Sum(Math.Log), 1e-9);
        Eigen.Values(matrix, n, values);
        Assert.Equal(Cholesky.LogDeterminant(lower, n), values.Sum(Math.Log), 1e-9);
    }

    private static double[] Spectrum(int n, Func<int, double> value) => [.. Enumerable.Range(0, n).Select(value)];

    private static double[] Entries(int n, Func<int, int, double> entry) => Spectrum(n * n, at => entry(at / n, at % n));

    private static (double[] Values, double[] Vectors)[] Batch(double[][] matrices, int n)
    {
        double[] values = new double[matrices.Length * n], vectors = [.. matrices.SelectMany(matrix => matrix)];
        Eigen.DecomposeBatch(vectors, n, values, vectors);
        return [.. values.Chunk(n).Zip(vectors.Chunk(n * n))];
    }

    private static void Verify(double[] matrix, double[] values, double[] vectors)
    {
        var n = values.Length;
        Assert.Equal(values.Order(), values);
        Close(Matrix.Identity(n), Multiply(vectors, Transpose(vectors, n, n), n, n, n), 2e-13);
        Close(matrix, Compose(values, vectors), 2e-13);
    }
}
