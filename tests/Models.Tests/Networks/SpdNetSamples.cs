using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry;
using SpdBench.Models.Networks;
using SpdBench.Models.Networks.Training;

namespace SpdBench.Models.Tests.Networks;

internal static class SpdNetSamples
{
    /// <summary>Every way through the layers, as a sweep file writes it.</summary>
    public static readonly string[] Norms =
    [
        "norm: none",
        "norm: mean, karcher_steps: 2",
        "norm: mean_var",
        "norm: lie, metric: AIM",
        "norm: lie, metric: AIM, theta: 1.5, congruence: eig, alpha: 2, beta: 0.1",
        "norm: lie, metric: LEM",
        "norm: lie, metric: LCM",
        "norm: lie, metric: LCM, theta: -0.5, beta: -0.05",
    ];

    public static TheoryData<string> Configurations =>
        [.. Norms.SelectMany(norm => new[] { $"{norm}, optimizer: riemannian_adam", $"{norm}, optimizer: adam" })];

    /// <summary>Covariances of three classes, each with more power in one channel.</summary>
    public static SampleSet Draw(int count, int n, uint seed = 1, double scale = 1)
    {
        var (random, values) = (new RandomState(seed), new double[count * n * n]);
        for (var index = 0; index < count; index++)
        {
            double[] signals = [.. random.Normal(3 * n * n).Select((value, at) => at / (3 * n) == index % 3 ? 3 * value : value)];
            Matrix.Gram(signals, values.AsSpan(index * n * n, n * n), n, 3 * n, scale / (3 * n));
        }

        return new(
            DataShape.Matrices(n),
            values,
            new SampleLabels(count)
            {
                Classes = ["a", "b", "c"],
                Labels = [.. Enumerable.Range(0, count).Select(index => index % 3)],
            });
    }

    public static ISpdNetPath Network(string parameters, SampleSet train, uint seed = 7) =>
        SpdNetVectors.Bind(parameters).Open(train, new RandomState(seed), new());

    /// <summary>One step of training. Gives the mean loss before it.</summary>
    public static double Step(this ILearner learner, int[] rows, double rate = 5e-3)
    {
        learner.Tally = Tally.Empty;
        learner.Learn(rows, 0, rate);
        return learner.Tally.Loss / rows.Length;
    }

    public static int[] Rows(int count) => [.. Enumerable.Range(0, count)];
}
