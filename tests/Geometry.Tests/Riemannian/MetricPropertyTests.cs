using SpdBench.Geometry.Riemannian;
using static SpdBench.Geometry.Tests.Reference;

namespace SpdBench.Geometry.Tests.Riemannian;

public sealed class MetricPropertyTests
{
    private static readonly int[] Sizes = [1, 2, 3, 7, 12];

    private readonly Random _random = new(7);

    public static TheoryData<string> Metrics => [.. Metric.All.Select(metric => metric.Name)];

    public static TheoryData<string> Maps => [.. Metric.All.Where(metric => metric.HasTangentMap).Select(metric => metric.Name)];

    [Theory]
    [MemberData(nameof(Metrics))]
    public void Distances_are_symmetric_zero_only_to_oneself_and_obey_the_triangle_inequality(string name) => Assert.All(Sizes, n =>
    {
        var matrices = new MatrixBatch(Draw(10, n));
        var d = Metric.Named(name).Distances(matrices, matrices);

        Close(d.Values, d.Transposed().Values, 1e-6);
        foreach (var (i, j, k) in Enumerable.Range(0, 1000).Select(at => (at / 100, at / 10 % 10, at % 10)))
        {
            Assert.Equal(i == j, d[i, j] < 1e-6);
            Assert.True(name == "kullback_sym" || d[i, k] <= d[i, j] + d[j, k] + 1e-6);
        }
    });

    [Theory]
    [MemberData(nameof(Metrics))]
    public void No_nearby_matrix_is_closer_on_average_than_the_mean(string name) => Assert.All(Sizes, n =>
    {
        var (metric, matrices, weights) = (Metric.Named(name), new MatrixBatch(Draw(9, n)), Array.ConvertAll(Uniform(_random, 9), Math.Abs));
        double Cost(DenseMatrix centre) => metric.Distances(matrices, new(centre)).Map(d => name == "kullback_sym" ? d : d * d).ColumnMeans(weights)[0];

        var mean = metric.Mean(matrices, weights, Assert.Fail);

        Assert.All(Enumerable.Range(0, 10), _ => Assert.True(Cost(mean) < Cost(mean.Congruence((Square(n) * 1e-3).PlusDiagonal(1)))));
    });

    [Theory]
    [MemberData(nameof(Metrics))]
    public void A_weight_of_two_counts_a_matrix_twice_and_zero_not_at_all(string name)
    {
        var (metric, x) = (Metric.Named(name), Draw(3, 4));
        Close(metric.Mean(new(x[0], x[0], x[1])).Values, metric.Mean(new(x), [2, 1, 0]).Values, 1e-7);
    }

    [Theory]
    [MemberData(nameof(Metrics))]
    public void Means_follow_the_unit_down_to_tesla_squared(string name)
    {
        var (metric, x) = (Metric.Named(name), Draw(6, 5));
        Close((metric.Mean(new(x)) * 1e-26).Values, metric.Mean(new([.. x.Select(matrix => matrix * 1e-26)]), warn: Assert.Fail).Values, 1e-7);
    }

    [Theory]
    [InlineData("riemann")]
    [InlineData("logdet")]
    [InlineData("kullback_sym")]
    public void Affine_invariant_metrics_ignore_mixing_mixed_units_and_inversion(string name)
    {
        var (metric, x) = (Metric.Named(name), Draw(6, 6));
        var units = DenseMatrix.Identity(6).ScaleRows([1e-5, 1e-13, 1e-5, 1e-13, 1e-11, 1e-5]);
        Assert.All(new[] { Square(6), units }, w =>
        {
            var mixed = Array.ConvertAll(x, matrix => matrix.Congruence(w));
            Close(metric.Distances(new(x[..3]), new(x[3..])).Values, metric.Distances(new(mixed[..3]), new(mixed[3..])).Values, 1e-8);
            Assert.InRange(Metric.Riemann.Distance(metric.Mean(new(x)).Congruence(w), metric.Mean(new(mixed))), 0, 1e-6);
        });
        Assert.Equal(metric.Distance(x[0], x[1]), metric.Distance(x[0].Inverse(), x[1].Inverse()), 1e-9);
    }

    [Theory]
    [MemberData(nameof(Maps))]
    public void The_tangent_map_is_undone_by_its_inverse_and_centres_the_matrices_at_their_mean(string name) => Assert.All(Sizes, n =>
    {
        var (metric, matrices) = (Metric.Named(name), new MatrixBatch(Draw(11, n)));

        var (mean, vectors) = metric.ToTangentAtMean(matrices);

        Close(vectors.Values, metric.ToTangent(matrices, mean).Values, 1e-10);
        Close(matrices.ToRows().Values, metric.FromTangent(vectors, mean).ToRows().Values, 1e-10);
        Assert.All(vectors.ColumnMeans(), entry => Assert.Equal(0, entry, 1e-7 * Math.Max(1, mean.Norm())));
    });

    [Theory]
    [InlineData("riemann")]
    [InlineData("logeuclid")]
    [InlineData("euclid")]
    public void A_kernels_diagonal_is_the_squared_distance_to_the_reference(string name)
    {
        var (metric, matrices, reference) = (Metric.Named(name), new MatrixBatch(Draw(9, 5)), Draw(1, 5)[0]);
        Close(metric.Distances(matrices, new(reference)).Map(d => d * d).Values, metric.Kernel(matrices, matrices, reference).Diagonal(), 1e-11);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(3)]
    [InlineData(8)]
    public void The_Riemannian_mean_converges_however_far_apart_the_matrices_lie(double spread) => Assert.All(new[] { 2, 3, 40 }, count =>
    {
        var matrices = new MatrixBatch(6, [.. Enumerable.Range(0, count).SelectMany(_ => WithSpectrum(_random, [.. Uniform(_random, 6).Select(x => Math.Exp(spread * x))]))]);
        var residual = Metric.Riemann.ToTangent(matrices, Metric.Riemann.Mean(matrices, warn: Assert.Fail)).ColumnMeans();
        Assert.InRange(Math.Sqrt(residual.Sum(x => x * x)), 0, 1e-7);
    });

    [Theory]
    [MemberData(nameof(Metrics))]
    public void Distances_without_each_channel_are_those_of_the_submatrices(string name) => Assert.All(new[] { 1, 1e4 }, ratio =>
    {
        var (metric, a, b) = (Metric.Named(name), Draw(1, 9)[0] * ratio, Draw(1, 9)[0]);
        var expected = Enumerable.Range(0, 9).Select(k => Enumerable.Range(0, 9).Except([k]).ToArray()).Select(kept => metric.Distance(a.Submatrix(kept), b.Submatrix(kept)));
        Close([.. expected], metric.DistancesWithoutEachChannel(a, b), 1e-11);
    });

    [Theory]
    [InlineData(21)]
    [InlineData(50)]
    public void The_Riemannian_mean_of_large_matrices_centres_them_and_follows_mixed_units(int n)
    {
        var x = Draw(5, n);
        var units = DenseMatrix.Identity(n).ScaleRows([.. Enumerable.Range(0, n).Select(i => i % 3 == 0 ? 1 : 1e-8)]);

        var (mean, vectors) = Metric.Riemann.ToTangentAtMean(new(x), warn: Assert.Fail);
        var mixed = Metric.Riemann.Mean(new(Array.ConvertAll(x, matrix => matrix.Congruence(units))), warn: Assert.Fail);

        Assert.All(vectors.ColumnMeans(), entry => Assert.Equal(0, entry, 1e-8));
        Assert.InRange(Metric.Riemann.Distance(mean.Congruence(units), mixed), 0, 1e-12);
    }

    [Theory]
    [InlineData(6, 1e-8)]
    [InlineData(50, 1e-6)]
    [InlineData(50, 1e-8)]
    [InlineData(140, 1e-8)]
    public void Riemannian_tangent_vectors_of_mixed_units_keep_distances_and_are_undone(int n, double unit)
    {
        var x = Draw(4, n);
        var units = DenseMatrix.Identity(n).ScaleRows([.. Enumerable.Range(0, n).Select(i => i % 3 == 0 ? 1 : unit)]);
        var mixed = Array.ConvertAll(x, matrix => matrix.Congruence(units));

        var vectors = Metric.Riemann.ToTangent(new(mixed[1..]), mixed[0]);
        var back = Metric.Riemann.FromTangent(vectors, mixed[0]);

        Assert.All(Enumerable.Range(0, 3), row =>
        {
            var length = Math.Sqrt(vectors.Row(row).ToArray().Sum(entry => entry * entry));
            Assert.Equal(Metric.Riemann.Distance(x[row + 1], x[0]), length, 1e-10);
            Assert.InRange(Metric.Riemann.Distance(back[row], mixed[row + 1]), 0, 1e-10);
        });
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-10)]
    public void The_square_roots_of_mixed_units_are_the_symmetric_ones(double unit)
    {
        var plain = Draw(1, 30)[0];
        var root = DenseMatrix.Create(30, 30, (i, j) => plain[i, j] * (i % 3 == 0 && j % 3 == 0 ? 1 : unit));
        var square = root * root;

        Close(root.Values, SquareRoots.Root(square).Values, 1e-12);
        Close(root.Inverse().Values, SquareRoots.InverseRoot(square).Values, 1e-12);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-9)]
    [InlineData(0.01)]
    [InlineData(0.999)]
    [InlineData(5)]
    public void The_exponential_is_that_of_a_known_spectrum_near_zero_and_far_from_it(double norm) => Assert.All(Sizes, n =>
    {
        var spectrum = new DenseMatrix(1, n, Uniform(_random, n));
        var values = (spectrum * (norm / spectrum.Norm())).Values;
        var matrix = new DenseMatrix(n, n, WithSpectrum(new Random(n), values));
        Close(WithSpectrum(new Random(n), Array.ConvertAll(values, Math.Exp)), matrix.Exp().Values, 2e-14);
    });

    [Fact]
    public void A_matrixs_tangent_vector_has_the_same_bits_wherever_it_stands()
    {
        var x = Draw(37, 9);
        Assert.Equal(Metric.Riemann.ToTangent(new(x), x[0]).Row(36).ToArray(), Metric.Riemann.ToTangent(new(x[36], x[5]), x[0]).Row(0).ToArray());
    }

    [Theory]
    [InlineData("riemann")]
    [InlineData("logeuclid")]
    [InlineData("logchol")]
    [InlineData("harmonic")]
    [InlineData("kullback_sym")]
    public void Singular_matrices_and_NaN_are_refused_each_for_what_it_is(string name)
    {
        var thin = new DenseMatrix(5, 3, Uniform(_random, 15));
        string Refusal(DenseMatrix bad) => Assert.Throws<NotPositiveDefiniteException>(() => Metric.Named(name).Mean(new([.. Draw(3, 5), bad]))).Message;

        Assert.Contains("singular", Refusal(thin.TimesTransposed(thin)));
        Assert.Contains("NaN", Refusal(DenseMatrix.Identity(5) * double.NaN));
    }

    [Fact]
    public void Phams_algorithm_undoes_a_common_mixing()
    {
        var mixing = Square(6);
        DenseMatrix[] mixed = [.. Enumerable.Range(0, 4).Select(_ => DenseMatrix.Identity(6).ScaleRows([.. Uniform(_random, 6).Select(Math.Exp)]).Congruence(mixing))];

        var (filters, converged) = JointDiagonalization.Pham(mixed, tolerance: 1e-14, maxSweeps: 100);

        Assert.True(converged);
        Assert.All(mixed.Select(matrix => matrix.Congruence(filters.Transposed())), matrix => Close(Diagonal(matrix.Diagonal()), matrix.Values, 1e-7));
    }

    private DenseMatrix Square(int n) => new(n, n, Uniform(_random, n * n));

    private DenseMatrix[] Draw(int count, int n) => [.. Enumerable.Range(0, count).Select(_ => new DenseMatrix(n, n, Wishart(_random, n)))];
}
