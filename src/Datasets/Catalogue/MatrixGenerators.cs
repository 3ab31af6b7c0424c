using System.Numerics.Tensors;
using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Catalogue;

/// <summary>Sample covariances of 4n draws from M z, where the mixing M depends on the class or the target.</summary>
internal static class MatrixGenerators
{
    public static SampleSet Classes(GeneratorOptions options)
    {
        var random = new RandomState((uint)options.Seed);
        var shape = ShapeOf(options, 12);
        var labels = options.Layout(shape, samples: 300, classes: 3);
        var n = shape.Dims[0];
        var effects = labels.Classes.Select(_ => random.Normal(n * n)).ToArray();
        return Draw(random, shape, labels, row => (effects[labels.Labels![row]], 0.9 * options.Separation / (n * Math.Sqrt(n))));
    }

    public static SampleSet Connectomes(GeneratorOptions options)
    {
        if (options.Classes is not null)
        {
            throw new InputException("synthetic/connectomes has an age to predict, and no 'classes'.");
        }

        var random = new RandomState((uint)options.Seed);
        var shape = ShapeOf(options, 16);
        var labels = options.Layout(shape, samples: 200, classes: 1);
        var n = shape.Dims[0];
        var effect = random.Normal(n * n);
        double[] ages = [.. Enumerable.Range(0, labels.Count).Select(_ => random.Uniform(20, 80))];
        labels = labels with { Classes = [], Labels = null, Targets = ages };
        var values = Draw(
            random, shape, labels, row => (effect, (ages[row] - 50) / 15 * options.Separation / (n * Math.Sqrt(n)))).ToArray();
        for (var start = 0; start < values.Length; start += n * n)
        {
            double[] scales = [.. Enumerable.Range(0, n).Select(i => Math.Sqrt(values[start + (i * (n + 1))]))];
            for (var i = 0; i < n * n; i++)
            {
                values[start + i] /= scales[i / n] * scales[i % n];
            }
        }

        return new SampleSet(shape, values, labels);
    }

    /// <summary>An n × n mixing for each subject: one that all share, slightly disturbed.</summary>
    public static Dictionary<string, double[]> Mixings(RandomState random, SampleLabels labels, int n)
    {
        var shared = NearIdentity(random.Normal(n * n), 0.4 / Math.Sqrt(n), n);
        return labels.Subjects!.Distinct()
            .ToDictionary(subject => subject, _ => Product(shared, NearIdentity(random.Normal(n * n), 0.1 / Math.Sqrt(n), n), n));
    }

    private static DataShape ShapeOf(GeneratorOptions options, int n) =>
        options.Times is null
            ? DataShape.Matrices(options.Channels ?? n)
            : throw new InputException("this source gives matrices, which have no 'times'.");

    private static SampleSet Draw(
        RandomState random, DataShape shape, SampleLabels labels, Func<int, (double[] Direction, double Size)> effect)
    {
        var n = shape.Dims[0];
        var draws = 4 * shape.Dims[0];
        var mixings = Mixings(random, labels, n);
        var values = new double[labels.Count * n * n];
        for (var row = 0; row < labels.Count; row++)
        {
            var (direction, size) = effect(row);
            var mixing = Product(mixings[labels.Subjects![row]], NearIdentity(direction, size, n), n);
            var covariance = values.AsSpan(row * n * n, n * n);
            Matrix.Gram(Product(mixing, random.Normal(n * draws), n), covariance, n, draws, 1.0 / draws);
            Matrix.AddToDiagonal(covariance, n, 1e-3);
        }

        return new SampleSet(shape, values, labels);
    }

    private static double[] NearIdentity(double[] direction, double size, int n)
    {
        var result = Matrix.Identity(n);
        TensorPrimitives.MultiplyAdd(direction, size, result, result);
        return result;
    }

    private static double[] Product(double[] square, double[] right, int n)
    {
        var result = new double[right.Length];
        Matrix.Multiply(square, right, result, n, n, right.Length / n);
        return result;
    }
}
