using System.Text.Json.Nodes;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Layers;
using SpdBench.Models.Networks.Spd;
using SpdBench.Models.Networks.Torch;
using static SpdBench.Models.Tests.Networks.SpdNetVectors;
using static TorchSharp.torch;

namespace SpdBench.Models.Tests.Networks;

/// <summary>The presets, made smaller, against two training steps of their authors' code: <c>networks.json</c>.</summary>
[Collection(UsesLibtorch.Name)]
public sealed class PublishedNetworkTests
{
    private static readonly Dictionary<string, JsonNode> Cases =
        JsonNode.Parse(File.ReadAllText(Repository.File("tests/vectors/networks.json")))["cases"]
            .AsArray()
            .ToDictionary(vector => (string)vector["name"], InOurOrder);

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Outputs_gradients_and_steps_are_the_authors(string name)
    {
        var vector = Cases[name];
        var model = Describe(vector);
        using var probe = Open(vector, model);
        foreach (var (index, step) in vector["expected"]["steps"].AsArray().Index())
        {
            var inputs = probe.Inputs(vector["inputs"]["x"]);
            var epoch = EpochOf(vector, index);
            foreach (var (output, layers) in model.Outputs.Where(_ => index == 0))
            {
                Close(Values(step[output]), probe.After(layers, inputs, model.Weights.Values, epoch));
            }

            var (logits, loss) = probe.Differentiate(inputs, epoch);
            AssertEqual(step["logits"], logits);
            AssertEqual(step["loss"], loss);
            if (index == 0)
            {
                AssertEqual(step["input_gradient"], model.Shape.Kind == DataKind.Matrices ? SpdOps.Symmetric(inputs.grad) : inputs.grad);
            }

            AssertAll(step["gradients"], weight => probe.Model.Weights[model.Weights[weight]].grad);
            probe.Optimizer.Step((double)vector["params"]["lr"]);
            AssertAll(step["weights_after"], weight => probe.Model.Weights[model.Weights[weight]]);
            if (step["running_after"] is JsonArray domains)
            {
                Assert.All(domains.Index(), domain =>
                    AssertAll(domain.Item, statistic => probe.Model.Weights[model.Statistics[statistic]][domain.Index]));
            }
            else
            {
                AssertAll(step["running_after"] ?? new JsonObject(), statistic => probe.Model.Weights[model.Statistics[statistic]]);
            }
        }

        Close(Values(vector["expected"]["eval_logits"]), probe.Evaluate(vector["inputs"]["x"]));
    }

    [Theory]
    [InlineData("rresnet_AIM")]
    [InlineData("rresnet_LEM")]
    public void The_residual_blocks_map_of_the_eigenvalues_is_the_authors(string name)
    {
        var vector = Cases[name];
        var model = Describe(vector);
        using var probe = Open(vector, model);
        var matrices = tensor(probe.After(1, probe.Inputs(vector["inputs"]["x"]), model.Weights.Values), [6, 6, 6]);
        using var store = Stores.On();
        var (_, map) = new NetworkBuilder(1, new DomainIndex(new(0)), riemannian: true, new(store, new(0)))
            .Nested(probe.Step.Layers.Including<SpdResidual>().Single().Layers, new(LayerKind.Signals, [1, 6]), "test");
        foreach (var weight in model.Weights.Values.Where(weight => weight.StartsWith("conv", StringComparison.Ordinal) || weight.StartsWith("batch", StringComparison.Ordinal)))
        {
            store[weight].detach().copy_(probe.Model.Weights[weight].detach());
        }

        var pass = new Pass("test", new(store, _ => { }), new DropoutMasks(0, 0, 0, 6));
        AssertEqual(vector["expected"]["steps"][0]["spectrum_output"], map(new Spectrum(matrices, pass, false).Values.unsqueeze(1), pass));
    }

    [Fact]
    public void The_momenta_of_tsmnet_follow_the_authors_schedule() => Close(
        Values(Cases["tsmnet"]["expected"]["momenta_by_epoch"]),
        [.. Enumerable.Range(0, 50).Select(new DomainNorm().Momenta).SelectMany(pair => new[] { pair.Training, pair.Evaluation })]);

    [Theory]
    [InlineData(false, "unseen_logits_without_refit", 1e-9)]
    [InlineData(true, "unseen_logits", 1e-6)]
    public void An_unseen_domain_is_normalised_by_its_own_samples_or_not_at_all(bool refit, string expected, double tolerance)
    {
        var vector = Cases["tsmnet"];
        var model = Describe(vector);
        using var probe = Open(vector, model with { Set = $"{model.Set}, network.domain_norm.refit: {refit}" });
        foreach (var step in new[] { 0, 1 })
        {
            probe.Differentiate(probe.Inputs(vector["inputs"]["x"]), EpochOf(vector, step));
            probe.Optimizer.Step((double)vector["params"]["lr"]);
        }

        var unseen = vector["inputs"]["unseen_x"];
        var labels = new SampleLabels(5) { Subjects = [.. Enumerable.Repeat("new", 5)] };
        Close(Values(vector["expected"][expected]), probe.Evaluate(unseen, labels), tolerance);

        // The refit of a known domain stores what it measures.
        probe.Model.Refit(new SampleSet(model.Shape, Values(unseen), labels with { Subjects = [.. Enumerable.Repeat("1", 5)] }));
        var stored = probe.Model.Weights;
        if (refit)
        {
            Close(Values(vector["expected"]["unseen_mean"]), ComputeDevice.Download(stored["domain_norm_1.evaluation_mean"][1]), 1e-6);
            Close(Values(vector["expected"]["unseen_var"]), ComputeDevice.Download(stored["domain_norm_1.evaluation_variance"][1]), 1e-6);
        }
    }

    /// <summary>TSMNet lists a matrix's diagonal first, which only permutes the columns of its linear map.</summary>
    private static JsonNode InOurOrder(JsonNode vector)
    {
        int[] columns = [0, 3, 4, 1, 5, 2];
        var steps = vector["expected"]["steps"].AsArray();
        JsonNode[] holders = [vector["inputs"]["weights"], .. steps.SelectMany(step => new[] { step["gradients"], step["weights_after"] })];
        foreach (var holder in holders.Where(_ => (string)vector["name"] == "tsmnet"))
        {
            var rows = holder["linear"].AsArray().Select(row => new JsonArray([.. columns.Select(column => row[column].DeepClone())]));
            holder["linear"] = new JsonArray([.. rows]);
        }

        return vector;
    }

    private static int EpochOf(JsonNode vector, int step) => ((int?)vector["params"]["epoch_of_step"]?[step] ?? 1) - 1;

    private static void AssertEqual(JsonNode expected, Tensor actual) => Close(Values(expected), ComputeDevice.Download(actual));

    private static void AssertAll(JsonNode expected, Func<string, Tensor> actual) =>
        Assert.All(expected.AsObject(), entry => AssertEqual(entry.Value, actual(entry.Key)));

    private static NetworkProbe Open(JsonNode vector, Reference model)
    {
        var labels = NetworkProbe.Labels(vector["inputs"]["labels"]) with
        {
            Subjects = vector["inputs"]["domains"]?.AsArray().Select(domain => domain.ToString()).ToArray(),
        };
        var probe = new NetworkProbe(NetworkProbe.Preset(model.Preset, model.Set, model.Shape, labels), model.Shape, labels);
        var weights = vector["inputs"]["weights"].AsObject();
        Assert.Equal(probe.Model.Weights.Learned.Count, weights.Count);
        foreach (var (name, values) in weights)
        {
            probe.Set(model.Weights[name], values);
        }

        return probe;
    }

    private static Reference Describe(JsonNode vector) => ((string)vector["name"]).Split('_')[0] switch
    {
        "matt" => Matt(vector["params"]),
        "mlr" => Mlr(vector["params"]),
        "rresnet" => RResNet((string)vector["params"]["metric"]),
        _ => TsmNet(),
    };

    private static Reference Matt(JsonNode parameters) => new(
        "MAtt",
        DataShape.Signals(3, 28),
        "network.spatiotemporal_conv: {spatial: 6, filters: 5, kernel: 4}, network.covariance.windows: 3, "
        + $"network.spd_attention.size: 4, network.reeig.floor: {parameters["reeig"]}",
        Pairs("""
            spatial: spatiotemporal_conv_1.spatial, spatial_bias: spatiotemporal_conv_1.spatial_bias,
            bn1_scale: spatiotemporal_conv_1.scale, bn1_shift: spatiotemporal_conv_1.shift,
            temporal: spatiotemporal_conv_1.weight, temporal_bias: spatiotemporal_conv_1.bias,
            bn2_scale: batch_norm_1.scale, bn2_shift: batch_norm_1.shift,
            query: spd_attention_1.query, key: spd_attention_1.key, value: spd_attention_1.value,
            linear: linear_1.weight, linear_bias: linear_1.bias
            """),
        Pairs("""
            bn1_mean: spatiotemporal_conv_1.running_mean, bn1_var: spatiotemporal_conv_1.running_variance,
            bn2_mean: batch_norm_1.running_mean, bn2_var: batch_norm_1.running_variance
            """),
        [("temporal_output", 1), ("covariances", 5), ("attention_output", 6)]);

    private static Reference Mlr(JsonNode parameters) => new(
        $"MLR-{parameters["metric"]}",
        DataShape.Matrices(5),
        "network.bimap.size: 4, "
        + ((string)parameters["metric"] is "AIM" or "LEM" ? "" : "network.matrix_power.exponent: 1, ")
        + $"network.spd_mlr: {{theta: {parameters["theta"]}, alpha: {parameters["alpha"]}, beta: {parameters["beta"]}}}",
        Pairs("bimap: bimap_1.weight, points: spd_mlr_1.points, directions: spd_mlr_1.directions"),
        [],
        []);

    private static Reference RResNet(string metric) => new(
        $"RResNet-{metric}",
        DataShape.Matrices(7),
        "network.bimap.size: 6",
        Pairs("""
            bimap: bimap_1.weight, rotation: spd_residual_1.rotation, linear: linear_1.weight, linear_bias: linear_1.bias,
            conv1: conv_1.weight, conv1_bias: conv_1.bias, conv2: conv_2.weight, conv2_bias: conv_2.bias,
            conv3: conv_3.weight, conv3_bias: conv_3.bias, bn1_scale: batch_norm_1.scale, bn1_shift: batch_norm_1.shift,
            bn2_scale: batch_norm_2.scale, bn2_shift: batch_norm_2.shift
            """),
        Pairs("""
            bn1_mean: batch_norm_1.running_mean, bn1_var: batch_norm_1.running_variance,
            bn2_mean: batch_norm_2.running_mean, bn2_var: batch_norm_2.running_variance
            """),
        [("block_output", metric == "AIM" ? 2 : 3)]);

    private static Reference TsmNet() => new(
        "TSMNet",
        DataShape.Signals(3, 20),
        "network.temporal_conv: {filters: 2, kernel: 5}, network.conv.filters: 5, network.bimap.size: 3",
        Pairs("""
            temporal: temporal_conv_1.weight, temporal_bias: temporal_conv_1.bias, spatial: conv_1.weight, spatial_bias: conv_1.bias,
            bimap: bimap_1.weight, scale: domain_norm_1.scale, linear: linear_1.weight, linear_bias: linear_1.bias
            """),
        Pairs("""
            train_mean: domain_norm_1.training_mean, train_var: domain_norm_1.training_variance,
            test_mean: domain_norm_1.evaluation_mean, test_var: domain_norm_1.evaluation_variance
            """),
        [("norm_input", 5), ("norm_output", 6)]);

    private static Dictionary<string, string> Pairs(string yaml) =>
        Yaml.Parse($"{{{yaml}}}").AsMap("names").Entries.ToDictionary(entry => entry.Key, entry => entry.Value.AsText("a name"));

    /// <param name="Weights">Our name for each of the authors' weights.</param>
    /// <param name="Outputs">Each recorded output, with the number of our layers that give it.</param>
    private sealed record Reference(
        string Preset,
        DataShape Shape,
        string Set,
        Dictionary<string, string> Weights,
        Dictionary<string, string> Statistics,
        (string Name, int Layers)[] Outputs);
}
