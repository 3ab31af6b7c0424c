using System.Text.Json.Nodes;
using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Spd;
using SpdBench.Models.Networks.Torch;
using SpdBench.Models.Networks.Training;
using SpdBench.Models.Pipelines;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.SelfCheck;

/// <summary>
/// One case of <c>spdnet.json</c>, whose values come from spd_learn and the LieBN authors' code, run by <c>network</c>'s layers.
/// </summary>
internal sealed class ReferenceCase(JsonNode vector)
{
    private static readonly Dictionary<string, EigenFunction> Functions = new()
    {
        ["spectral_log"] = EigenFunction.Log,
        ["spectral_exp"] = EigenFunction.Exp,
        ["spectral_sqrt"] = EigenFunction.Power(0.5),
        ["spectral_inverse_sqrt"] = EigenFunction.Power(-0.5),
        ["spectral_power_-0.5"] = EigenFunction.Power(-0.5),
        ["spectral_power_1.5"] = EigenFunction.Power(1.5),
        ["spectral_reeig_0.5"] = EigenFunction.AtLeast(0.5),
    };

    public static IReadOnlyList<ReferenceCase> All { get; } = Read();

    public JsonNode Vector => vector;

    public string Name => (string)vector["name"]!;

    /// <summary>Absolute. Nine steps of training magnify rounding.</summary>
    public double Tolerance => IsTraining ? 1e-7 : 1e-9;

    private bool IsTraining => Name.StartsWith("train_", StringComparison.Ordinal);

    private JsonNode Given => vector["params"]!;

    private JsonNode Inputs => vector["inputs"]!;

    private JsonNode Expected => vector["expected"]!;

    public static double[] Values(JsonNode? node) => node is JsonArray array ? [.. array.SelectMany(Values)] : [(double)node!];

    /// <summary>The largest difference from the expected values on a device; NaN if a result is not a number.</summary>
    public double Error(string device)
    {
        using var scope = NewDisposeScope();
        var context = new FitContext { Device = device };
        var pairs = IsTraining ? Train(context) : ForwardAndBackward(context);
        return pairs.Select(pair => Difference(Values(pair.Expected), pair.Actual)).Aggregate(Math.Max);
    }

    /// <summary>The largest difference; NaN if either holds one, or their lengths differ.</summary>
    public static double Difference(double[] expected, double[] actual) =>
        expected.Length == actual.Length ? expected.Zip(actual, (a, b) => Math.Abs(a - b)).Aggregate(0.0, Math.Max) : double.NaN;

    private static List<ReferenceCase> Read()
    {
        using var stream = typeof(ReferenceCase).Assembly.GetManifestResourceStream("spdnet.json")!;
        return [.. JsonNode.Parse(stream)!.AsArray().Select(vector => new ReferenceCase(vector!))];
    }

    private static void Assign(WeightStore store, string name, JsonNode? values)
    {
        using var frozen = no_grad();
        store[name].copy_(store.Device.Upload(Values(values), ScalarType.Float64, store[name].shape));
    }

    private List<(JsonNode? Expected, double[] Actual)> ForwardAndBackward(FitContext context)
    {
        const int n = 4;
        using var store = new WeightStore(ComputeDevice.Open(context), ScalarType.Float64);
        var faults = new FaultMonitor(store, context.Warn);
        Tensor Input(string name) =>
            store.Device.Upload(Values(Inputs[name]), ScalarType.Float64, Inputs[name]!.AsArray().Count, n, n);

        var forward = Functions.TryGetValue(Name, out var function) ? (x, pass) =>
            SpdOps.Apply(function, x, pass) : Normalization(store, n);
        string[] learned = function is null
            ? [.. ((string[])["log_bias", "log_scale"]).Where(name => Given[name] is not null)]
            : [];
        Array.ForEach(learned, name => Assign(store, $"spd_norm_1.{name}", Given[name]));

        var x = Input("x").requires_grad_();
        var output = forward(x, new Pass(Name, faults, new DropoutMasks(0, 0, 0, 1)));
        CustomGradient.Backward((output * Input("cotangent")).sum());
        List<(JsonNode? Expected, Tensor Actual)> pairs =
        [
            (Expected["output"], output),
            (Expected["input_gradient"], SpdOps.Symmetric(x.grad!)),
            .. learned.Select(name => (Expected[$"{name}_gradient"], store[$"spd_norm_1.{name}"].grad!)),
            .. from name in (string[])["running_mean", "running_variance"]
               where Expected[name] is not null
               select (Expected[name], store[$"spd_norm_1.{name}"]),
        ];
        if (function is null)
        {
            pairs.Add((Expected["eval_output"], forward(Input("eval_x"), new Pass(Name, faults, masks: null))));
        }

        faults.Raise();
        return pairs.ConvertAll(pair => (pair.Expected, ComputeDevice.Download(pair.Actual)));
    }

    private Forward Normalization(WeightStore store, int n)
    {
        var builder = new NetworkBuilder(
            1, new DomainIndex(new SampleLabels(0)), riemannian: false, new(store, new RandomState(0)));
        return builder.Nested(LayerList.Parse(Yaml.Parse($"[{NormLayer()}]")), new(LayerKind.Matrices, [n, n]), Name).Forward;
    }

    /// <summary>The case's normalisation, as a sweep file writes it.</summary>
    private string NormLayer()
    {
        var keys = ParameterSet.Keys(typeof(Layers.SpdNorm)).Where(key => Given[key] is not null);
        return $"spd_norm: {{{string.Join(", ", keys.Select(key => $"{key}: {Given[key]}").Prepend($"kind: {Given["norm"]}"))}}}";
    }

    private LayeredNetwork Network()
    {
        var stages = Values(Given["dims"]).Skip(1).Select(size => $"bimap: {{size: {size}}}, {NormLayer()}");
        var layers = string.Join($", reeig: {{floor: {Given["reeig"]}}}, ", stages);
        var parameters = $"{{layers: [{layers}, logeig, linear], optimizer: {Given["optimizer"]}, lr: {Given["lr"]}}}";
        return ParameterSet.Bind<LayeredNetwork>(Yaml.Parse(parameters), LayeredNetwork.StepName);
    }

    /// <summary>Nine steps on rows 0–7, 8–15 and 16–23, three times over.</summary>
    private List<(JsonNode? Expected, double[] Actual)> Train(FitContext context)
    {
        var network = Network();
        int[] classes = [.. Values(Inputs["labels"]).Select(label => (int)label)];
        var labels = new SampleLabels(classes.Length) { Classes = ["a", "b", "c"], Labels = classes };
        var samples = new SampleSet(DataShape.Matrices((int)Given["dims"]![0]!), Values(Inputs["x"]), labels);
        var encoding = new SampleEncoding(samples.Shape, labels, InputScaler.None);
        using var model = network.Plan(samples.Shape, labels).Open(Name, encoding, new RandomState(0), context);
        var store = model.Weights;

        var reflects = network.Optimizer == NetworkOptimizer.Adam;
        var stages = Enumerable.Range(0, Given["bimap"]!.AsArray().Count).ToList();
        string Frame(int stage) => $"bimap_{stage + 1}.weight";
        stages.ForEach(stage =>
            Assign(store, Frame(stage) + (reflects ? "_basis" : ""), Given[reflects ? "bimap_base" : "bimap"]![stage]));
        Assign(store, "linear_1.weight", Given["linear_weight"]);
        Assign(store, "linear_1.bias", Given["linear_bias"]);

        var learner = network.Learner(model, samples);
        var losses = new double[9];
        for (var step = 0; step < losses.Length; step++)
        {
            learner.Tally = Tally.Empty;
            learner.Learn(Enumerable.Range(step % 3 * 8, 8).ToArray(), step, network.Lr);
            losses[step] = learner.Tally.Loss / 8;
        }

        Tensor Learned(int stage) =>
            reflects ? ConstrainedWeights.Reflect(store[Frame(stage) + "_basis"], store[Frame(stage)]) : store[Frame(stage)];
        return
        [
            (Expected["losses"], losses),
            (Expected["linear_weight"], ComputeDevice.Download(store["linear_1.weight"])),
            .. stages.Select(stage => (Expected["bimap"]![stage], ComputeDevice.Download(Learned(stage)))),
        ];
    }
}
