using SpdBench.Datasets.Catalogue;
using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Configs;
using SpdBench.Models.Networks;
using SpdBench.Models.Networks.Presets;
using SpdBench.Models.Networks.Torch;
using SpdBench.Models.Pipelines;
using static SpdBench.Models.Tests.Networks.SpdNetVectors;

namespace SpdBench.Models.Tests.Networks;

[Collection(UsesLibtorch.Name)]
public sealed class NetworkPresetTests
{
    private static readonly string[] TwoBands = ["C3 8-12 Hz", "C4 8-12 Hz", "C3 12-16 Hz", "C4 12-16 Hz"];

    public static TheoryData<string> Names => [.. NetworkPresets.All];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_printed_preset_is_the_preset_and_training_lowers_its_loss(string name)
    {
        var preset = NetworkPresets.Get(name);
        var samples = preset.Takes == DataKind.Matrices ? SpdNetSamples.Draw(30, 6) : Trials(unit: 1);
        var printed = preset.AsConfig(new(samples.Shape.Dims[0], samples.Shape.SamplingRate, size => new(size)));
        var spec = Resolve($"preset: {name}", samples.Shape).Single().Pipeline;
        Assert.Equal(spec.ToJson().ToJsonString(), PipelineSpec.Parse(Yaml.Parse(printed).AsList()[0].AsMap("")["pipeline"]).ToJson().ToJsonString());

        var losses = new List<double>();
        spec.With("network.epochs", new ScalarNode("8"))
            .Build()
            .Fit(samples, new() { Report = point => losses.Add(point.Values["train_loss"]) });
        Assert.True(losses.Skip(4).Min() < losses[0], string.Join(", ", losses));
    }

    /// <summary>The counts are those of the authors' models on MAMEM's 8 channels × 125 points.</summary>
    [Theory]
    [InlineData("MAtt", 72_195)]
    [InlineData("EEGNet", 1_445)]
    public void A_preset_has_its_authors_number_of_weights(string name, int weights)
    {
        var shape = DataShape.Signals(8, 125, samplingRate: 125);
        var labels = new SampleLabels(100) { Classes = ["0", "1", "2", "3", "4"] };
        Assert.Equal(weights, NetworkProbe.Preset(name, "", shape, labels).Plan(shape, labels).Layers.Sum(layer => layer.Weights));
    }

    [Fact]
    public void Volts_give_what_microvolts_give()
    {
        double[] Fit(double unit) => Resolve("preset: network/PhaseSPDNet, set: {network.epochs: 2}", Trials(1).Shape)[0].Pipeline
            .Build()
            .Fit(Trials(unit), new() { Warn = warning => Assert.Fail(warning) })
            .Predict(Trials(unit)).Probabilities;

        Close(Fit(1), Fit(1e-6), 1e-6);
    }

    [Fact]
    public void The_whole_family_is_those_that_suit_the_data()
    {
        IEnumerable<string> On(DataShape shape) => Resolve("preset: network/*", shape).Select(config => config.Name);
        var signals = DataShape.Signals(4, 128, samplingRate: 64);

        Assert.Equal(["MAtt", "TSMNet", "EEGSPDNet", "PhaseSPDNet", "Green", "EEGNet", "ShallowConvNet", "SCCNet"], On(signals));
        Assert.Contains("TensorCSPNet", On(signals with { Channels = TwoBands }));
        Assert.Equal(["MAtt", "TSMNet", "EEGSPDNet", "PhaseSPDNet"], On(DataShape.Signals(4, 80)));
        Assert.Equal(8, On(DataShape.Matrices(5)).Count());
    }

    [Fact]
    public void Families_mix_and_each_network_has_a_search()
    {
        var configs = Resolve("preset: [applepy/CSP, network/MAtt], tune: true", Trials(1).Shape);

        Assert.Equal(["CSP tuned", "MAtt tuned"], configs.Select(config => config.Name));
        Assert.Equal("""{"network.lr":[0.001,0.005,0.025]}""", configs[1].Tune.ToJson()["grid"].ToJsonString());
    }

    [Fact]
    public void A_bimap_follows_the_side_of_the_matrices_and_not_their_number()
    {
        var shape = new DataShape(DataKind.MatricesPerFrequency, [3, 8, 8]);
        var labels = Trials(1).Labels;
        Assert.Equal([3, 8, 8], NetworkProbe.Preset("MLR-LEM", "", shape, labels).Plan(shape, labels).Layers[0].Output.Dims);
    }

    /// <summary>Both networks see the same samples, and their weights all but stand still.</summary>
    [Theory]
    [InlineData("covariance, logeig, triangle, running_center, linear")]
    [InlineData("covariance, domain_norm: {refit: false}, logeig, linear")]
    public void A_last_batch_of_one_does_not_become_the_running_mean(string layers)
    {
        var samples = Trials(1);
        double[] Fit(int batchSize) => NetworkSamples.Spec($"layers: [{layers}], epochs: 3, lr: 1e-12, batch_size: {batchSize}")
            .Build()
            .Fit(samples)
            .Predict(samples).Probabilities;

        Close(Fit(samples.Count), Fit(samples.Count - 1), 0.02);
    }

    [Fact]
    public void Stored_runs_with_a_sum_over_branches_are_not_reused()
    {
        static PipelineSpec With(string merge) => NetworkSamples.Spec($"layers: [branches: {{each: [[], []], merge: {merge}}}, linear]");

        Assert.Contains("\"revision\":2", PipelineSpec.Parse(With("sum").ToJson().ToJsonString()).ToJson().ToJsonString());
        Assert.DoesNotContain("revision", With("mean").ToJson().ToJsonString());
    }

    [Theory]
    [InlineData("network/EEGNet", "Give the data set its 'sampling_rate'")]
    [InlineData("network/Green", "needs the sampling rate")]
    [InlineData("network/TensorCSPNet", "cannot tell the bands")]
    [InlineData("network/MLR-LEM", "Add 'prepend: [covariances]'")]
    [InlineData("network/MATTT", "did you mean 'network/MAtt'")]
    public void A_preset_that_does_not_suit_the_data_says_why(string name, string expected)
    {
        var shape = DataShape.Signals(18, 128);
        var error = Assert.Throws<InputException>(() => Resolve($"preset: {name}", shape)[0].Check(shape, Trials(1).Labels));
        Assert.Contains(expected, error.Message);
    }

    [Theory]
    [InlineData(63, 33)]
    [InlineData(40, 40)]
    public void Every_start_of_a_frame_is_orthonormal(int n, int p) => Assert.All(Enum.GetValues<FrameStart>(), start =>
    {
        var gram = new double[p * p];
        var frame = InitialValues.Frame(new RandomState(1), n, p, start);
        Geometry.Matrix.SymmetricProduct(frame, frame, gram, n, p);
        Close(Geometry.Matrix.Identity(p), gram, 1e-12);
    });

    [Fact]
    public void Limited_weights_stay_within_their_norm()
    {
        var samples = Trials(1);
        var step = NetworkSamples.Step("layers: [conv: {filters: 3, max_norm: 0.1}, linear: {max_norm: 0.25}], lr: 1");
        using var probe = new NetworkProbe(step, samples.Shape, samples.Labels);
        double[] Lengths(string name) => ComputeDevice.Download(probe.Model.Weights[name].flatten(1).square().sum(1).sqrt());

        Close([0.1, 0.1, 0.1], Lengths("conv_1.weight"));
        probe.Differentiate(TorchSharp.torch.tensor(samples.ToArray(), [samples.Count, 4, 128]));
        probe.Optimizer.Step(1);
        Close([0.1, 0.1, 0.1, 0.25, 0.25], [.. Lengths("conv_1.weight"), .. Lengths("linear_1.weight")]);
    }

    /// <summary>With more spatial filters than channels the layers are multiplied into each other, and with fewer they are not.</summary>
    [Theory]
    [InlineData(9, "half")]
    [InlineData(3, "reflect")]
    public void Three_layers_computed_as_one_train_alike(int spatial, string padding)
    {
        var last = $"filters: 3, kernel: 4, stride: 2, padding: {padding}";
        double[] Fit(string layers) => NetworkSamples.Spec($"layers: [{layers}, square, pool, linear], epochs: 2, optimizer: sgd")
            .Build()
            .Fit(Trials(1))
            .Predict(Trials(1)).Probabilities;

        Close(Fit($"conv: {{filters: {spatial}}}, batch_norm, conv: {{{last}}}"), Fit($"spatiotemporal_conv: {{spatial: {spatial}, {last}}}"));
    }

    private static IReadOnlyList<ModelConfig> Resolve(string keys, DataShape shape) =>
        ModelConfig.Resolve(Yaml.Parse($"{{{keys}}}").AsMap("a configuration"), MapNode.Empty, shape, Trials(1).Labels);

    internal static SampleSet Trials(double unit)
    {
        var drawn = SignalGenerators.EvokedResponses(new GeneratorOptions { Samples = 40, Channels = 4, Times = 128, Separation = 2 });
        var shape = DataShape.Signals(4, 128, samplingRate: 64) with { Channels = TwoBands };
        return drawn.WithValues(shape, Array.ConvertAll(drawn.ToArray(), value => value * unit));
    }
}
