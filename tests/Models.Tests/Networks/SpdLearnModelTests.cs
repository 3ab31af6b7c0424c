using System.Text.Json.Nodes;
using SpdBench.Datasets.Samples;
using SpdBench.Models.Networks.Torch;
using static SpdBench.Models.Tests.Networks.SpdNetVectors;

namespace SpdBench.Models.Tests.Networks;

/// <summary>The presets against spd_learn's models with the same weights: <c>spd-learn-models.json</c>.</summary>
[Collection(UsesLibtorch.Name)]
public sealed class SpdLearnModelTests
{
    private static readonly JsonArray Cases =
        JsonNode.Parse(File.ReadAllText(Repository.File("tests/vectors/spd-learn-models.json")))["cases"].AsArray();

    [Theory]
    [InlineData("EEGSPDNet", 2, 70, "")]
    [InlineData("PhaseSPDNet", 3, 20, "")]
    [InlineData("PhaseSPDNet_delayed", 2, 30, "network.delays: {order: 3, lag: 2}")]
    [InlineData(
        "TensorCSPNet",
        6,
        42,
        "network.bands.count: 2, network.free_bimap_1.size: 5, network.free_bimap_2.size: 3, network.linear_1.size: 4, "
        + "network.reeig.floor: 2.2e-12")]
    [InlineData("Green", 3, 40, "network.dropout.rate: 0")]
    public void Outputs_and_gradients_are_spd_learns(string name, int channels, int times, string set)
    {
        var vector = Cases.Single(each => (string)each["name"] == name);
        var shape = DataShape.Signals(channels, times, samplingRate: 32);
        var labels = NetworkProbe.Labels(vector["labels"]);
        using var probe = new NetworkProbe(NetworkProbe.Preset(name.Split('_')[0], set, shape, labels), shape, labels);
        foreach (var (weight, values) in vector["weights"].AsObject())
        {
            probe.Set(weight, values);
        }

        var inputs = probe.Inputs(vector["x"]);
        Close(Values(vector["logits"]), ComputeDevice.Download(probe.Differentiate(inputs).Logits));
        Close(Values(vector["input_gradient"]), ComputeDevice.Download(inputs.grad));
        Assert.Equal(probe.Model.Weights.Learned.Count, vector["gradients"].AsObject().Count);
        Assert.All(vector["gradients"].AsObject(), gradient =>
            Close(Values(gradient.Value), ComputeDevice.Download(probe.Model.Weights[gradient.Key].grad)));
        Close(Values(vector["eval_logits"]), probe.Evaluate(vector["x"]));
    }
}
