using System.Text.Json.Nodes;
using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Tests.Pipelines;

/// <summary>Seeded samples, and those of the reference vectors.</summary>
internal static class Fixtures
{
    public static SampleSet VectorSignals => FromVectors("signals", DataShape.Signals(5, 48, 64));

    public static SampleSet VectorMatrices => FromVectors("matrices", DataShape.Matrices(5));

    public static SampleSet VectorRows => FromVectors("vectors", DataShape.Vectors(4));

    public static SampleSet Rows(this SampleSet samples, Range rows) => samples.Select([.. Enumerable.Range(0, samples.Count).Take(rows)]);

    public static T Make<T>(string step, string parameters = "{}")
        where T : Step => (T)PipelineSpec.Parse($"[{step}: {parameters}]").Steps[0].Build();

    public static Pipeline Build(string steps) => PipelineSpec.Parse($"[{steps}]").Build();

    public static T Trained<T>(this T step, SampleSet train)
        where T : Step
    {
        step.Fit(train);
        return step;
    }

    public static DenseMatrix Normal(uint seed, int rows, int columns) => new(rows, columns, new RandomState(seed).Normal(rows * columns));

    /// <summary>Epochs at 128 Hz in which class k has more power, and an evoked bump, on channel k.</summary>
    public static SampleSet Epochs(int count = 40, int channels = 6, int times = 128, int classes = 2, uint seed = 1)
    {
        var random = new RandomState(seed);
        var epochs = SampleSets.OfSignals(
            [.. Enumerable.Range(0, count).Select(row => DenseMatrix.Create(channels, times, (channel, time) =>
                channel == row % classes ? (2 * random.Normal()) + (2 * Math.Exp(-Math.Pow((time - (times / 2.0)) / 8, 2))) : random.Normal()))],
            128).WithClasses([.. Enumerable.Range(0, count).Select(row => row % classes)]);
        return epochs.WithValues(epochs.Shape with { Channels = [.. Enumerable.Range(1, channels).Select(channel => $"E{channel}")] }, epochs.ToArray());
    }

    /// <summary>Gaussian vectors in which class k is shifted along feature k.</summary>
    public static SampleSet Blobs(int count, int features, int classes = 3, double shift = 1.5, uint seed = 2)
    {
        var noise = Normal(seed, count, features);
        return SampleSets.OfVectors(DenseMatrix.Create(count, features, (row, feature) => noise[row, feature] + (feature == row % classes ? shift : 0)))
            .WithClasses([.. Enumerable.Range(0, count).Select(row => row % classes)]);
    }

    public static SampleSet Each(this SampleSet samples, Func<DenseMatrix, DenseMatrix> change) =>
        samples.WithValues(samples.Shape, [.. Enumerable.Range(0, samples.Count).SelectMany(index => change(samples.MatrixAt(index)).Values)]);

    public static FitContext Recording(Dictionary<string, JsonNode> records) => new() { Record = (name, value) => records[name] = value };

    public static string Refusal(Func<object> action) => Assert.Throws<InputException>(action).Message;

    public static void Close(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);

    private static SampleSet FromVectors(string key, DataShape shape) =>
        new SampleSet(shape, ClassicalVectors.Numbers(ClassicalVectors.Data[key]), new SampleLabels(36)).WithClasses(ClassicalVectors.Numbers(ClassicalVectors.Data["labels"]));
}
