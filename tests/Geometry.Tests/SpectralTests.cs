using static SpdBench.Geometry.Tests.Reference;

namespace SpdBench.Geometry.Tests;

public sealed class SpectralTests
{
    private const int N = 9;

    private static readonly Dictionary<string, SpectralFunction> Functions = new()
    {
        ["log"] = SpectralFunction.Log,
        ["exp"] = SpectralFunction.Exp,
        ["sqrt"] = SpectralFunction.Sqrt,
        ["inverse sqrt"] = SpectralFunction.InverseSqrt,
        ["power"] = SpectralFunction.Power(-1.5),
        ["log of a power"] = SpectralFunction.LogOfPower(2),
        ["clamp"] = SpectralFunction.Clamp(1.5),
        ["floored power"] = SpectralFunction.Power(-2).AtLeast(0.5),
    };

    private readonly Random _random = new(8);

    public static TheoryData<string> Names => [.. Functions.Keys];

    [Fact]
    public void The_example_in_the_manual_gives_what_it_says()
    {
        double[] batch = [2, 1, 1, 2, 4, 0, 0, 9];
        double[] values = new double[4], vectors = new double[8], roots = new double[8];
        Eigen.DecomposeBatch(batch, 2, values, vectors);
        Spectral.Apply(SpectralFunction.Sqrt, values, vectors, 2, roots);

        Close([1, 3, 4, 9], values);
        Close([2, 0, 0, 3], roots[4..]);
    }

    [Fact]
    public void Functions_undo_each_other_across_a_long_ragged_batch()
    {
        double[] matrices = [.. Enumerable.Range(0, 75).SelectMany(_ => Wishart(_random, N))], results = new double[matrices.Length];
        Spectral.Apply(SpectralFunction.Log, matrices, N, results);
        Spectral.Apply(SpectralFunction.Exp, results, N, results);
        Close(matrices, results);

        Spectral.Apply(SpectralFunction.Sqrt, matrices, N, results);
        Close(matrices, [.. results.Chunk(N * N).SelectMany(root => Multiply(root, root, N, N, N))]);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_backward_pass_matches_finite_differences_at_distinct_close_and_repeated_eigenvalues(string name)
    {
        const double Step = 1e-5;
        foreach (var gap in new[] { 0.1, 1e-4, 1e-5, 1e-8, 1e-13, 0 })
        {
            var matrix = WithSpectrum(_random, [.. Enumerable.Range(0, N).Select(i => 1 + (i % 3) + (i / 3 * gap))]);
            var (cotangent, direction) = (WithSpectrum(_random, Uniform(_random, N)), WithSpectrum(_random, Uniform(_random, N)));
            double Loss(double step) => Dot(cotangent, Spectral.Apply(Functions[name], [.. matrix.Zip(direction, (entry, move) => entry + (step * move))], N));

            Assert.Equal((Loss(Step) - Loss(-Step)) / (2 * Step), Dot(Backward(Functions[name], matrix, cotangent), direction), 1e-8);
        }
    }

    [Theory]
    [InlineData(1e-30)]
    [InlineData(1e30)]
    public void The_logarithm_and_its_gradient_have_no_absolute_floor(double scale)
    {
        var (matrix, cotangent) = (Wishart(_random, N), Wishart(_random, N));
        double[] scaled = [.. matrix.Select(entry => entry * scale)], expected = Spectral.Apply(SpectralFunction.Log, matrix, N);
        Matrix.AddToDiagonal(expected, N, Math.Log(scale));

        Close(expected, Spectral.Apply(SpectralFunction.Log, scaled, N));
        Close([.. Backward(SpectralFunction.Log, matrix, cotangent).Select(entry => entry / scale)], Backward(SpectralFunction.Log, scaled, cotangent), 1e-11);
    }

    private static double Dot(double[] x, double[] y) => x.Zip(y, (a, b) => a * b).Sum();

    private static double[] Backward(SpectralFunction function, double[] matrix, double[] cotangent)
    {
        double[] values = new double[N], vectors = new double[N * N], gradient = new double[N * N];
        Eigen.DecomposeBatch(matrix, N, values, vectors);
        Spectral.Backward(function, values, vectors, cotangent, N, gradient);
        return gradient;
    }
}
