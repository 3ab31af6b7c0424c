using SpdBench.Geometry.Riemannian;
using static SpdBench.Geometry.Tests.Reference;

namespace SpdBench.Geometry.Tests;

/// <summary>The logarithm that needs no decomposition.</summary>
public sealed class LogarithmTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(1.0001)]
    [InlineData(30)]
    [InlineData(1e3)]
    [InlineData(1.5e4)]
    public void It_is_the_logarithm_of_a_known_spectrum_in_any_unit(double condition)
    {
        foreach (var (n, scale) in new[] { (12, 1), (13, 1e-28), (14, 1e200), (15, 3), (33, 1), (64, 1e-12) })
        {
            // Both ends are taken, where the quadrature is at its worst. One seed gives both matrices the same eigenvectors.
            double[] spectrum = [.. Enumerable.Range(0, n).Select(i => scale * Math.Pow(condition, i / (n - 1.0)))];
            var matrix = WithSpectrum(new Random(n), spectrum);
            var expected = WithSpectrum(new Random(n), [.. spectrum.Select(value => Math.Log(value))]);

            Assert.Equal(0, Log(matrix, n));
            var allowed = 1e-13 + (1e-15 * condition) + (4e-15 * Math.Abs(Math.Log(scale)));
            Assert.InRange(expected.Zip(matrix, (a, b) => Math.Abs(a - b)).Max(), 0, allowed);
        }
    }

    [Fact]
    public void A_result_does_not_depend_on_its_neighbours_and_what_it_cannot_take_is_handed_on()
    {
        const int n = 18;
        var random = new Random(1);
        double[] Spread(double least) =>
            WithSpectrum(random, [.. Enumerable.Range(0, n).Select(i => i == 0 ? least : 1 + random.NextDouble())]);
        double[][] taken = [Matrix.Identity(n), Spread(1), Spread(0.1), Spread(1e-2), Spread(1e-3), Wishart(random, n)];
        double[][] declined = [Spread(1e-7), Spread(-1), new double[n * n], [.. Spread(1).SkipLast(1), double.NaN]];
        double[][] matrices = [.. taken, .. declined];
        var alone = matrices.ToDictionary(matrix => matrix, matrix => (double[])matrix.Clone());
        Assert.Equal([0, 0, 0, 0, 0, 0, 1, 1, 1, 1], matrices.Select(matrix => Log(alone[matrix], n)));
        Assert.All(declined, matrix => Assert.Equal(matrix.Select(entry => -entry), alone[matrix]));

        for (var trial = 0; trial < 10; trial++)
        {
            random.Shuffle(matrices);
            double[] together = [.. matrices.SelectMany(matrix => matrix)];
            Assert.Equal(declined.Length, Log(together, n));
            Assert.Equal(matrices.SelectMany(matrix => alone[matrix]), together);
        }
    }

    [Theory]
    [InlineData(5)]
    [InlineData(13)]
    [InlineData(64)]
    public void Its_norm_is_that_of_a_known_spectrum_however_the_neighbours_are_conditioned(int n)
    {
        var random = new Random(2);
        double[] conditions = [1, 1e6, 1.0001, 30, 1e3, 1e7, 1e6, 1.5e4, 2, 1e5, 5];
        double[] Spectrum(double condition) => [.. Enumerable.Range(0, n).Select(i => Math.Pow(condition, i / (n - 1.0)))];
        var matrices = Array.ConvertAll(conditions, condition => WithSpectrum(random, Spectrum(condition)));

        var norms = Norms(matrices, n);

        foreach (var (condition, matrix, norm) in conditions.Zip(matrices, norms))
        {
            var expected = Math.Sqrt(Spectrum(condition).Sum(value => Math.Pow(Math.Log(value), 2)));
            Assert.Equal(expected, norm, 1e-13 + (1e-15 * condition));
            Assert.Equal(norm, Norms([matrix], n)[0], 1e-14 * norm);
        }

        matrices[3][0] = -1;
        Assert.Throws<NotPositiveDefiniteException>(() => Norms(matrices, n));
    }

    private static double[] Norms(double[][] matrices, int n)
    {
        var norms = new double[matrices.Length];
        Definite.LogNorms([.. matrices.SelectMany(matrix => matrix)], n, norms);
        return norms;
    }

    /// <summary>Gives the number of matrices that were handed on, which are negated.</summary>
    private static int Log(double[] matrices, int n)
    {
        var handedOn = 0;
        Spectral.Log(matrices, n, 0, (_, rest, _) =>
        {
            handedOn = rest.Length / (n * n);
            System.Numerics.Tensors.TensorPrimitives.Negate(rest, rest);
        });
        return handedOn;
    }
}
