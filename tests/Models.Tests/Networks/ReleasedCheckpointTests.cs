using System.IO.Compression;
using System.Text.Json.Nodes;
using SpdBench.Datasets.Catalogue;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Sleep;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Signals;
using static SpdBench.Models.Tests.Networks.SpdNetVectors;

namespace SpdBench.Models.Tests.Networks;

/// <summary>
/// <c>checkpoints-0.1.0.zip</c> was written by release 0.1.0. For each case it holds a checkpoint from the middle of a fit, and as
/// JSON the pipeline, the curve of the whole fit, how many of its points and steps came before the checkpoint, and its predictions.
/// </summary>
[Collection(UsesLibtorch.Name)]
public sealed class ReleasedCheckpointTests
{
    [Theory]
    [InlineData("spdnet-aim", "tuned", 1e-9)]
    [InlineData("spdnet-aim", "plain", 1e-9)]
    [InlineData("spdnet-lcm-adam", "tuned", 1e-9)]
    [InlineData("spdnet-lcm-adam", "plain", 1e-9)]
    [InlineData("cnn", null, 1e-4)]
    [InlineData("spdtransnet", null, 1e-9)]
    public void A_released_checkpoint_resumes_from_its_step_and_ends_as_the_release_did(string name, string path, double tolerance)
    {
        var released = JsonNode.Parse(Entry($"{name}.json"));
        var spec = PipelineSpec.Parse((string)released["pipeline"]);
        spec = path is null ? spec : spec.With("spdnet.path", new Inputs.Documents.ScalarNode(path));
        var (train, validation, test) = Samples(name);
        var checkpoint = new Stored(Entry($"{name}.checkpoint"));
        var curve = new List<TrainingPoint>();

        var pipeline = spec.Build().Fit(
            train,
            new() { Seed = 5, Validation = validation, Checkpoints = checkpoint, Report = curve.Add });

        // The trainer asks after each step but the last, and only the checkpoint knows how long the earlier epochs took.
        Assert.Equal((int)released["steps"] - (int)released["saved_steps"] - 1, checkpoint.Asked);
        Assert.Equal(
            Values(released["seconds"])[..(int)released["saved_points"]],
            curve.Take((int)released["saved_points"]).Select(point => point.Seconds));
        Close(Values(released["train_loss"]), [.. curve.Select(point => point.Values["train_loss"])], tolerance);
        Close(Values(released["probabilities"]), pipeline.Predict(test).Probabilities, tolerance);
    }

    [Fact]
    public void A_checkpoint_of_a_later_format_is_refused()
    {
        var later = new Stored([.. "SPDBCKPT"u8, 99, 0, 0, 0]);
        var error = Assert.Throws<InvalidDataException>(() => Bind("").Fit(SpdNetSamples.Draw(6, 4), new() { Checkpoints = later }));
        Assert.Contains("format 99", error.Message);
    }

    private static (SampleSet Train, SampleSet Validation, SampleSet Test) Samples(string name)
    {
        var all = name == "spdtransnet"
            ? GeneratedNights.Draw(new GeneratorOptions { Subjects = 3, Samples = 60, Channels = 2 })
            : SignalGenerators.EvokedResponses(new GeneratorOptions { Samples = 60, Channels = 6, Times = 32 });
        all = name.StartsWith("spdnet", StringComparison.Ordinal) ? new Covariances().Transform(all) : all;
        SampleSet Third(int index) => all.Select([.. Enumerable.Range(20 * index, 20)]);
        return (Third(0), Third(1), Third(2));
    }

    private static byte[] Entry(string name)
    {
        using var archive = ZipFile.OpenRead(Repository.File("tests/vectors/checkpoints-0.1.0.zip"));
        using var bytes = new MemoryStream();
        archive.GetEntry(name).Open().CopyTo(bytes);
        return bytes.ToArray();
    }

    private sealed class Stored(byte[] bytes) : ICheckpoints
    {
        public int Asked { get; private set; }

        public bool IsDue => ++Asked < 0;

        public Stream OpenLatest() => new MemoryStream(bytes);

        public void Save(Action<Stream> write) => throw new NotSupportedException();
    }
}
