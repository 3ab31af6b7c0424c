using System.Text.Json.Nodes;
using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Configs;
using SpdBench.Models.Networks;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Optimizers;
using SpdBench.Models.Networks.Torch;
using SpdBench.Models.Pipelines;
using static TorchSharp.torch;

namespace SpdBench.Models.Tests.Networks;

/// <summary>A preset, opened so that a test can give it weights and read its gradients. It holds a dispose scope.</summary>
internal sealed class NetworkProbe : IDisposable
{
    private readonly TorchSharp.DisposeScope _scope = NewDisposeScope();
    private readonly SampleEncoding _encoding;

    public NetworkProbe(LayeredNetwork step, DataShape shape, SampleLabels labels)
    {
        Step = step;
        _encoding = new(shape, labels, InputScaler.None);
        Model = step.Plan(shape, labels).Open("test", _encoding, new RandomState(0), new FitContext());
        Optimizer = step.Learner(Model, new SampleSet(shape, new double[labels.Count * shape.Size], labels)).Optimizer;
    }

    public LayeredNetwork Step { get; }

    public SampleModel Model { get; }

    public Optimizer Optimizer { get; }

    /// <summary>A preset in double precision, with the keys of <c>set</c>.</summary>
    public static LayeredNetwork Preset(string name, string set, DataShape shape, SampleLabels labels)
    {
        var entry = Yaml.Parse($"{{preset: network/{name}, set: {{network.precision: double, {set}}}}}").AsMap("a configuration");
        return (LayeredNetwork)ModelConfig.Resolve(entry, MapNode.Empty, shape, labels).Single().Pipeline.Steps[0].Build();
    }

    public static SampleLabels Labels(JsonNode classes)
    {
        int[] labels = [.. SpdNetVectors.Values(classes).Select(label => (int)label)];
        return new(labels.Length) { Classes = [.. Enumerable.Range(0, labels.Max() + 1).Select(label => $"{label}")], Labels = labels };
    }

    public void Set(string name, JsonNode values)
    {
        var weight = Model.Weights[name];
        weight.detach().copy_(tensor(SpdNetVectors.Values(values), weight.shape));
    }

    public Tensor Inputs(JsonNode values) => tensor(SpdNetVectors.Values(values)).reshape([-1, .. _encoding.Shape.Dims]);

    /// <summary>One training pass. It leaves the gradients of the mean cross-entropy in the weights and the inputs.</summary>
    public (Tensor Logits, Tensor Loss) Differentiate(Tensor inputs, int epoch = 0)
    {
        Optimizer.ClearGradients();
        var logits = Model.Apply(inputs.requires_grad_(), TrainingPass(Model, epoch));
        var loss = nn.functional.cross_entropy(logits, tensor(_encoding.Labels.Labels, ScalarType.Int64));
        CustomGradient.Backward(loss);
        return (logits, loss);
    }

    /// <summary>What the first layers give in training, from the present weights. It changes nothing of this network.</summary>
    public double[] After(int layers, Tensor inputs, IEnumerable<string> weights, int epoch = 0)
    {
        using var store = Stores.On();
        var builder = new NetworkBuilder(_encoding.Outputs, _encoding.Domains, riemannian: true, new(store, new(0)));
        var (_, forward) = builder.Nested(
            new([.. Step.Layers.Layers.Take(layers)]), LayerShape.Of(_encoding.Shape, single: false), "test");
        foreach (var name in weights.Where(name => builder.Layers.Any(layer => name.StartsWith($"{layer.Name}.", StringComparison.Ordinal))))
        {
            store[name].detach().copy_(Model.Weights[name].detach());
        }

        return ComputeDevice.Download(forward(inputs.detach(), TrainingPass(Model, epoch)));
    }

    /// <param name="labels">The training set's unless given.</param>
    public double[] Evaluate(JsonNode values, SampleLabels labels = null) =>
        Model.Evaluate(new SampleSet(_encoding.Shape, SpdNetVectors.Values(values), labels ?? _encoding.Labels)).Scores.Values;

    public void Dispose()
    {
        Model.Dispose();
        _scope.Dispose();
    }

    private Pass TrainingPass(SampleModel model, int epoch)
    {
        var facts = ExampleFacts.Of(model.Weights, _encoding.Labels, _encoding.Domains, truths: null, weights: null);
        return model.Pass(new DropoutMasks(0, 0, 0, _encoding.Labels.Count), facts.Domains, new(epoch));
    }
}
