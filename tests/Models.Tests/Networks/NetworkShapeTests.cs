using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Networks;
using SpdBench.Models.Pipelines;
using static SpdBench.Models.Tests.Networks.NetworkSamples;

namespace SpdBench.Models.Tests.Networks;

/// <summary>What is known of a <c>network</c> before it runs.</summary>
public sealed class NetworkShapeTests
{
    private static readonly SampleSet Samples = Trials();

    [Fact]
    public void Each_layer_has_its_shape_and_weights()
    {
        var plan = Step(OnSignals["windows"]).Plan(Samples.Shape, Samples.Labels);
        Assert.Equal(
            [
                "domain_mix_1: signals 4 × 32, 48",
                "conv_1: signals 4 × 33, 68",
                "windows_1: signals 2 × 4 × 16, 0",
                "covariance_1: SPD matrices 2 × 4 × 4, 0",
                "unit_trace_1: SPD matrices 2 × 4 × 4, 0",
                "shrinkage_1: SPD matrices 2 × 4 × 4, 1",
                "bimap_1: SPD matrices 2 × 3 × 3, 12",
                "spd_norm_1: SPD matrices 2 × 3 × 3, 9",
                "reeig_1: SPD matrices 2 × 3 × 3, 0",
                "logeig_1: symmetric matrices 2 × 3 × 3, 0",
                "triangle_1: vectors 12, 0",
                "linear_1: scores 2, 26",
            ],
            plan.Layers.Select(layer => $"{layer.Name}: {layer.Output}, {layer.Weights}"));
    }

    [Theory]
    [InlineData("bimap: {size: 2}", "bimap_1 takes SPD matrices, but conv_1 gives signals 4 × 32. These take signals: bands, batch_norm,")]
    [InlineData("covariance, bimap: {size: 5}", "use 4 or less")]
    [InlineData("covariance, dropout", "dropout_1 takes signals or vectors")]
    [InlineData("covariance, logeig, logeig", "logeig_2 takes SPD matrices, but logeig_1 gives symmetric matrices")]
    [InlineData("windows: {length: 4}, covariance, logeig", "their rank is at most 3")]
    [InlineData("covariance", "ends in SPD matrices 4 × 4, and predicts nothing")]
    [InlineData("linear: {size: 2}", "ends in vectors 2")]
    [InlineData("linear, relu", "A head must come last")]
    [InlineData("conv: {filters: 4, kernel: 33}", "too long for signals 4 × 32")]
    [InlineData("conv: {filters: 6, groups: 3}", "must divide both")]
    [InlineData("conv: {kernel: 3}", "conv needs 'filters'")]
    [InlineData("conv: {filters: 2, kernal: 3}", "did you mean 'kernel'")]
    [InlineData("covarience", "did you mean 'covariance'")]
    [InlineData("pool: {size: 33}", "longer than")]
    [InlineData("windows: {count: 2, length: 4}", "either count, or length")]
    [InlineData("windows: {count: 40}", "cannot cut")]
    [InlineData("residual: {layers: [pool]}", "must be alike")]
    [InlineData("branches: {each: [[], [pool]]}", "cannot concatenate signals 4 × 32 and signals 4 × 1")]
    [InlineData("branches: {each: [[], [pool]], merge: sum}", "one shape")]
    [InlineData("covariance, spd_norm: {beta: -1}", "alpha + n·beta > 0")]
    [InlineData("temporal_conv: {filters: 65536}, temporal_conv: {filters: 65536}", "the limit is 16,777,216")]
    [InlineData(
        "residual: {layers: [residual: {layers: [residual: {layers: [residual: {layers: [residual: {layers: [elu]}]}]}]}]}",
        "the limit is 4")]
    public void A_fault_is_refused_with_its_line(string layers, string expected)
    {
        var spec = PipelineSpec.Parse(
            Yaml.Parse($"- network:\n    layers: [\n      conv: {{filters: 4}},\n      {layers}]", "sweep.yaml"));
        var error = Assert.Throws<InputException>(() => spec.Check(Samples.Shape, Samples.Labels));
        Assert.Contains(expected, error.Message);
        Assert.Equal(new Place("sweep.yaml", 4), error.Place);
    }

    [Theory]
    [InlineData("layers: []", "predicts nothing")]
    [InlineData("layers: [linear], patience: 3", "needs best_by")]
    [InlineData("layers: [linear], best_by: loss, validation_groups: recording", "network.validation_groups is recording")]
    [InlineData("layers: [pool: {stride: 4}, linear]", "has a stride and no size")]
    [InlineData("layers: [conv: {filters: 12}, covariance, logeig, linear]", "independent signals")]
    [InlineData("layers: [linear], standardize: true, input_scale: 5", "only one")]
    [InlineData("layers: [batch_norm, linear], micro_batch: 4", "micro_batch would change the result")]
    [InlineData("layers: [covariance, spd_norm, logeig, linear], batch_size: 1", "at least 2 with spd_norm_1")]
    [InlineData("layers: [linear: {size: 100000}, linear: {size: 100000}, linear]", "weights; the limit is")]
    [InlineData("layers: [temporal_conv: {filters: 65536}, batch_norm, pool, linear]", "Lower batch_size")]
    public void Settings_that_cannot_work_are_refused(string parameters, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Spec(parameters).Check(Samples.Shape, Samples.Labels)).Message);

    [Fact]
    public void A_setting_that_a_layers_own_overrules_is_refused() => Assert.Contains(
        "network.bimap.size would have no effect",
        Assert.Throws<InputException>(() => Spec("layers: [covariance, bimap, logeig, linear]")
            .With("network.bimap_1.size", new ScalarNode("2")).With("network.bimap.size", new ScalarNode("3")).Build()).Message);

    [Fact]
    public void A_layer_that_needs_subjects_says_so() => Assert.Contains(
        "needs each sample's subject",
        Assert.Throws<InputException>(() =>
            Spec("layers: [domain_mix, linear]").Check(Samples.Shape, Samples.Labels with { Subjects = null })).Message);

    [Fact]
    public void Two_spellings_have_one_canonical_form_which_reads_back()
    {
        var brief = Spec("layers: [residual: {layers: ELU}, dropout, linear]").ToJson();
        var full = Spec("layers: [residual: {layers: [elu: {}]}, dropout: {rate: 0.5}, linear: {bias: yes}]").ToJson();
        Assert.Equal(brief.ToJsonString(), full.ToJsonString());
        Assert.Equal(brief.ToJsonString(), PipelineSpec.Parse(Node.FromJson(brief)).ToJson().ToJsonString());
    }

    [Theory]
    [InlineData("network.conv.filters: 7", "7 7 7")]
    [InlineData("network.conv_2.filters: 5, network.conv.filters: 7", "7 5 7")]
    [InlineData("network.conv: {filters: 2}, network.CONV_3.filters: 3", "2 2 3")]
    [InlineData("network.conv.filters: 6, network.layers: [conv, linear]", "6")]
    public void A_key_reaches_every_layer_of_a_kind_or_one_by_its_number(string keys, string filters)
    {
        var spec = Spec("layers: [conv, branches: {each: [[conv], [conv]]}, linear]").With((MapNode)Yaml.Parse($"{{{keys}}}"));
        var layers = ((LayeredNetwork)spec.Steps[0].Build()).Plan(Samples.Shape, Samples.Labels).Layers;
        var convolutions = layers.Where(layer => layer.Name.StartsWith("conv", StringComparison.Ordinal));
        Assert.Equal(filters, string.Join(' ', convolutions.Select(layer => layer.Output.Dims[0])));
    }

    [Theory]
    [InlineData("network.bimap.size", "unknown layer of this network 'bimap'")]
    [InlineData("network.dropout_2.rate", "did you mean 'dropout_1'")]
    [InlineData("network.dropout.rat", "did you mean 'rate'")]
    [InlineData("network.layers.0.rate", "Reach a layer as")]
    [InlineData("network.rate", "unknown network parameter")]
    public void A_key_that_would_change_nothing_is_refused(string key, string expected) => Assert.Contains(
        expected,
        Assert.Throws<InputException>(() => Spec("layers: [dropout, linear]").With(key, Node.FromJson(0.1)).Build()).Message);

    [Fact]
    public void The_manual_shows_a_real_layer() => Assert.Contains(
        File.ReadAllText(Repository.File("src/Models/Networks/Layers/MatrixShrinkage.cs")).Split("Layers;\n\n")[1],
        File.ReadAllText(Repository.File("docs/new-layer.md")));
}
