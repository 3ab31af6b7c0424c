using SpdBench.Datasets.Catalogue;
using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Models.Networks.Cnn;
using SpdBench.Models.Pipelines;
using static TorchSharp.torch;

namespace SpdBench.Models.Tests.Networks.Cnn;

[Collection(UsesLibtorch.Name)]
public sealed class CnnTests
{
    private static readonly SampleSet All = SignalGenerators.EvokedResponses(
        new GeneratorOptions { Samples = 260, Channels = 4, Times = 64, Separation = 4 });
    private static readonly SampleSet Train = All.Select([.. Enumerable.Range(0, 160)]), Test = All.Select(
        [.. Enumerable.Range(160, 100)]);

    [Fact]
    public void The_default_network_has_ApplePys_layers()
    {
        using var weights = Stores.On(type: float32);
        _ = new CnnNetwork(weights, new RandomState(0), new ConvolutionalNetwork(), channels: 64, times: 481, classes: 2);
        Assert.Equal(
            [[4, 64, 1], [32, 4, 9], [32, 32, 9], [1024, 960], [1024, 1024], [2, 1024]],
            weights.Saved.Where(weight => weight.Dimensions > 1).Select(weight => weight.shape));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(9)]
    public void A_convolution_is_libtorchs_with_same_padding(int length)
    {
        using var scope = NewDisposeScope();
        var random = new RandomState(0);
        var (x, weight, bias) = (
            tensor(random.Normal(2 * 3 * 7), [2, 3, 7]),
            tensor(random.Normal(4 * 3 * length), [4, 3, length]),
            tensor(random.Normal(4)));
        Assert.True(
            nn.functional.conv1d(x, weight, bias, padding: length / 2).allclose(
                new CnnNetwork.Convolution(weight, bias).Apply(x),
                0,
                1e-12));
    }

    [Fact]
    public void It_learns_an_evoked_response_in_any_unit()
    {
        static SampleSet InVolts(SampleSet samples) =>
            samples.WithValues(samples.Shape, Array.ConvertAll(samples.ToArray(), value => value * 1e-6));
        var network = new ConvolutionalNetwork { Epochs = 25, Hidden = 64 };
        network.Fit(InVolts(Train));
        Assert.InRange(network.Score(InVolts(Test)), 0.85, 1);
    }

    [Fact]
    public void It_resumes_within_an_epoch_with_the_same_bits()
    {
        var curve = Interruptions.AssertResumes(
            () => new ConvolutionalNetwork { Epochs = 3, Hidden = 32 },
            Train,
            Test,
            new FitContext { Seed = 5, Validation = Test },
            batches: 4);
        Assert.Equal([1, 2, 3], curve.Select(point => point.Epoch));
        Assert.Equal(["train_loss", "train_accuracy", "validation_loss", "validation_accuracy"], curve[0].Values.Keys);
    }

    [Fact]
    public void Only_the_seed_decides_the_result_whatever_runs_beside_it()
    {
        var results = new uint[] { 1, 1, 2 }.AsParallel()
            .AsOrdered()
            .Select(seed =>
                new Pipeline(new ConvolutionalNetwork { Epochs = 2, Hidden = 32 })
                    .Fit(Train, new FitContext { Seed = seed })
                    .Predict(Test).Probabilities)
            .ToList();
        Assert.Equal(results[0], results[1]);
        Assert.NotEqual(results[0], results[2]);
    }

    [Theory]
    [InlineData("pool: 9", "at least 81 samples")]
    [InlineData("kernel_size: 8", "must be odd")]
    [InlineData("pool: 1, filters: 1024, hidden: 8192", "the limit is")]
    public void Sizes_that_cannot_work_are_refused(string keys, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => PipelineSpec.Parse($"[cnn: {{{keys}}}]").Check(All.Shape, All.Labels)).Message);
}
