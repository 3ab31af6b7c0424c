using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Tests.Support;
using SpdBench.Datasets.Validation;

namespace SpdBench.Datasets.Tests.Catalogue;

public sealed class GeneratorTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("spd")]
    [InlineData("connectomes")]
    [InlineData("motor-imagery")]
    [InlineData("erp")]
    public void The_seed_alone_decides_the_data(string name)
    {
        Dataset Draw(int seed) => _folder.Data($"source: synthetic/{name}, generator: {{samples: 24, subjects: 3, channels: 5, seed: {seed}}}");
        var (dataset, samples) = (Draw(1), Draw(1).Samples);
        Assert.True(dataset.Generated);
        Assert.Equal(dataset.Stored(), Draw(1).Stored());
        Assert.NotEqual(dataset.Stored(), Draw(2).Stored());
        Assert.Equal([8, 8, 8], samples.Labels.Subjects.CountBy(subject => subject).Select(entry => entry.Value));
        Assert.All(Enumerable.Range(0, 24), row => Assert.True(samples.Shape.Kind == DataKind.Signals || MatrixCheck.Problem(samples[row], 5) is null));
    }

    [Theory]
    [InlineData("spd", 0, 0.2, 0.47)]
    [InlineData("spd", 3, 0.8, 1)]
    [InlineData("erp", 0, 0.35, 0.65)]
    [InlineData("erp", 3, 0.9, 1)]
    public void Separation_sets_what_a_nearest_mean_can_learn(string name, double separation, double least, double most)
    {
        var samples = _folder.Samples($"source: synthetic/{name}, generator: {{samples: 300, separation: {separation}}}");
        var (rows, labels) = (samples.ToArray().Chunk(samples.Shape.Size).ToArray(), samples.Labels.Labels);
        var means = Enumerable.Range(0, 150).GroupBy(row => labels[row]).Select(group => rows[0].Select((_, i) => group.Average(row => rows[row][i])).ToArray()).ToArray();
        int Nearest(double[] sample) => means.Index().MinBy(mean => mean.Item.Zip(sample, (a, b) => (a - b) * (a - b)).Sum()).Index;
        Assert.InRange(Enumerable.Range(150, 150).Count(row => Nearest(rows[row]) == labels[row]) / 150.0, least, most);
    }

    [Theory]
    [InlineData("source: synthetic/spd, generator: {samples: 100000, channels: 400}", "the limit is 50,000,000")]
    [InlineData("source: synthetic/spd, labels: labels.csv", "'labels' does not apply to a generated source")]
    [InlineData("source: synthetic/spd, task: regression", "use synthetic/connectomes")]
    [InlineData("source: synthetic/sdp", "did you mean 'synthetic/spd'")]
    [InlineData("source: hdm5, on_invalid: drop", "did you mean 'hdm05'")]
    [InlineData("source: radar, files: a.npy", "either 'files' or 'source'")]
    public void A_wrong_entry_is_refused(string keys, string message) => Assert.Contains(message, _folder.Error(keys));
}
