using System.Text.Json.Nodes;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry;
using SpdBench.Models.Networks;
using SpdBench.Models.Networks.Tuned;
using static SpdBench.Models.Tests.Networks.SpdNetVectors;

namespace SpdBench.Models.Tests.Networks;

/// <summary>The tuned path. The plain one is a <c>network</c>, whose cases are in <see cref="DeviceTests"/>.</summary>
public sealed class SpdNetVectorTests
{
    private static readonly LayerDiagnostics Anywhere = new("test", Assert.Fail);

    public static TheoryData<string> Cases(string prefix) => Named(prefix);

    [Theory]
    [MemberData(nameof(Cases), "spectral_")]
    public void Spectral_functions_and_their_gradients_match(string name)
    {
        using var pool = new BatchPool();
        var function = name["spectral_".Length..] switch
        {
            "log" => SpectralFunction.Log,
            "exp" => SpectralFunction.Exp,
            "sqrt" => SpectralFunction.Sqrt,
            "inverse_sqrt" => SpectralFunction.InverseSqrt,
            "power_-0.5" => SpectralFunction.Power(-0.5),
            "power_1.5" => SpectralFunction.Power(1.5),
            "reeig_0.5" => SpectralFunction.Clamp(0.5),
            var other => throw new InvalidDataException(other),
        };

        ForwardAndBackward(new SpectralLayer(function, Anywhere), pool, Case(name));
    }

    [Theory]
    [MemberData(nameof(Cases), "norm_")]
    public void Normalisations_match_in_training_and_evaluation(string name)
    {
        using var pool = new BatchPool();
        var (given, expected) = (Case(name)["params"], Case(name)["expected"]);
        var factory = new LayerFactory(Bind($"{Parameters(given)}, optimizer: adam, reeig: 0"), pool, Assert.Fail);
        var layers = factory.Norm(4, stage: 1);
        var chain = new Chain([.. layers, factory.Rectifier(4, Anywhere)]);
        var learned = factory.Parameters.Zip(["log_bias", "log_scale"]).ToList();
        learned.ForEach(pair => pair.First.Value.Assign(pool.Copy(Values(given[pair.Second]), pair.First.Value.Rows)));

        ForwardAndBackward(chain, pool, Case(name));

        var norm = layers.OfType<Normalization>().Single();
        Assert.All(learned, pair => Close(Values(expected[$"{pair.Second}_gradient"]), pair.First.Gradient.ToArray()));
        Close(Values(expected["running_mean"]), norm.RunningMean.ToArray());
        Close([(double?)expected["running_variance"] ?? 0], [norm.Dispersion?.Running ?? 0]);
        Close(
            Values(expected["eval_output"]),
            chain.Forward(pool.Copy(Values(Case(name)["inputs"]["eval_x"]), 4), training: false).ToArray());
    }

    [Theory]
    [MemberData(nameof(Cases), "train_")]
    public void Nine_steps_of_training_match(string name)
    {
        var (given, inputs, expected) = (Case(name)["params"], Case(name)["inputs"], Case(name)["expected"]);
        var options = Bind(Parameters(given));
        double[][] bases = [.. (given["bimap_base"] ?? given["bimap"]).AsArray().Select(AsSquare)];
        var initial = new InitialWeights(bases, Values(given["linear_weight"]), Values(given["linear_bias"]));
        var samples = new SampleSet(
            DataShape.Matrices(6),
            Values(inputs["x"]),
            new SampleLabels(24)
            {
                Classes = ["a", "b", "c"],
                Labels = [.. Values(inputs["labels"]).Select(label => (int)label)],
            });
        using var network = new TunedSpdNet(options, samples, initial, new() { Warn = Assert.Fail });

        Close(
            Values(expected["losses"]),
            [.. Enumerable.Range(0, 9).Select(step => network.Step(Enumerable.Range(step % 3 * 8, 8).ToArray()))],
            1e-7);

        Close(LinearHead.Fold(Values(expected["linear_weight"]), 3), network.Parameters[^2].Value.ToArray(), 1e-7);
        using var pool = new BatchPool();
        foreach (var (stage, value) in network.Parameters.SkipLast(2).Select(parameter => parameter.Value).Where(value =>
            value.Rows > value.Columns).Index())
        {
            var frame = pool.Copy(value.ToArray(), 1, value.Rows, value.Columns);
            frame = options.Optimizer == OptimizerKind.Adam
                ? new Reflections(pool, bases[stage], value.Rows, value.Columns).Forward(frame, training: false)
                : frame;
            Close(Values(expected["bimap"][stage]), frame.ToArray(), 1e-7);
        }
    }

    private static double[] AsSquare(JsonNode matrix) =>
    [
        .. matrix.AsArray().SelectMany(row =>
            Values(row).Concat(Enumerable.Repeat(0.0, matrix.AsArray().Count - row.AsArray().Count))),
    ];

    private static void ForwardAndBackward(TunedLayer layer, BatchPool pool, JsonNode vector)
    {
        var (inputs, expected) = (vector["inputs"], vector["expected"]);
        Close(Values(expected["output"]), layer.Forward(pool.Copy(Values(inputs["x"]), 4), training: true).ToArray());
        Close(Values(expected["input_gradient"]), layer.Backward(pool.Copy(Values(inputs["cotangent"]), 4).Symmetrized()).ToArray());
    }
}
