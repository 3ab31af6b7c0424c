using System.Runtime.InteropServices;
using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Networks;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Torch;
using SpdBench.Models.Networks.Training;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Tuning;
using static SpdBench.Models.Tests.Networks.NetworkSamples;
using static SpdBench.Models.Tests.Networks.SpdNetVectors;

namespace SpdBench.Models.Tests.Networks;

/// <summary>How the step <c>network</c> trains.</summary>
[Collection(UsesLibtorch.Name)]
public sealed class NetworkTests
{
    private const string Small = "layers: [bimap: {size: 4}, spd_norm, logeig, linear]";

    private static readonly SampleSet Train = SpdNetSamples.Draw(61, 6);
    private static readonly SampleSet Test = SpdNetSamples.Draw(45, 6, seed: 2);

    [Theory]
    [InlineData("norm: none", "kind: none", "riemannian_adam")]
    [InlineData("norm: lie, theta: 1.5", "theta: 1.5", "riemannian_adam")]
    [InlineData("norm: lie, metric: LEM", "metric: LEM", "adam")]
    public void With_the_layers_and_the_seed_of_spdnet_it_gives_its_predictions(string norm, string layer, string optimizer)
    {
        var layers = $"[bimap: {{size: 5}}, spd_norm: {{{layer}}}, reeig, bimap: {{size: 4}}, spd_norm: {{{layer}}}, logeig, linear]";
        double[] Probabilities(Estimator step) => new Pipeline(step).Fit(Train, new() { Seed = 3 }).Predict(Test).Probabilities;
        Close(
            Probabilities(Bind($"dims: [6, 5, 4], {norm}, optimizer: {optimizer}, epochs: 3")),
            Probabilities(Step($"layers: {layers}, optimizer: {optimizer}, epochs: 3")));
    }

    [Fact]
    public void It_learns_from_signals_unless_the_labels_were_shuffled()
    {
        var all = Trials(300, separation: 4);
        var train = all.Select([.. Enumerable.Range(0, 200)]);
        int[] shuffled = [.. train.Labels.Labels];
        new RandomState(0).Shuffle<int>(shuffled);
        double Accuracy(SampleSet samples) => Spec("""
            layers: [conv: {filters: 4, kernel: 3}, batch_norm, elu, pool: {size: 2}, dropout: {rate: 0.1}, linear],
            epochs: 15, standardize: true, precision: single
            """).Build().Fit(samples).Score(all.Select([.. Enumerable.Range(200, 100)]));
        Assert.InRange(Accuracy(train), 0.85, 1);
        Assert.InRange(Accuracy(train.WithLabels(train.Labels with { Labels = shuffled })), 0, 0.75);
    }

    [Fact]
    public void It_regresses_a_target_in_any_unit()
    {
        // ln det X is the trace of log X, so this network can learn it exactly.
        static SampleSet WithPower(SampleSet matrices, double unit) => matrices.WithTargets(
            [.. Enumerable.Range(0, matrices.Count).Select(row =>
                unit * (1000 + matrices.MatrixAt(row).Eigen().Values.Sum(Math.Log)))]);
        double Score(double unit) => Spec("layers: [logeig, triangle, linear], epochs: 100, lr: 0.05").Build()
            .Fit(WithPower(Train, unit)).Score(WithPower(Test, unit));
        Assert.InRange(Score(1), 0.95, 1);
        Assert.Equal(Score(1), Score(1e-9), 1e-6);
    }

    [Theory]
    [InlineData("shallow")]
    [InlineData("windows")]
    [InlineData("attention")]
    [InlineData("domains")]
    public void It_resumes_within_an_epoch_with_the_same_bits(string name) => Assert.Equal(3, Interruptions.AssertResumes(
        () => Step($"{OnSignals[name]}, epochs: 3, batch_size: 6, best_by: loss, lr_cosine: true"),
        Trials(),
        Trials(9),
        new() { Seed = 5, Validation = Trials(12) },
        batches: 3).Count);

    [Fact]
    public void It_stops_when_patience_runs_out_and_keeps_the_best_epoch()
    {
        var noise = Test.WithLabels(
            Test.Labels with { Labels = [.. Test.Labels.Labels.Select((label, row) => row % 4 == 0 ? (label + 1) % 3 : label)] });
        var curve = new List<TrainingPoint>();
        var recorded = 0.0;
        var step = Step($"{Small}, best_by: loss, patience: 3, lr: 0.05");
        step.Fit(Train, new() { Validation = noise, Report = curve.Add, Record = (_, epoch) => recorded = (double)epoch });

        var best = curve.MinBy(point => point.Values["validation_loss"]);
        Assert.Same(best, curve[^4]);
        Assert.Equal(best.Epoch, recorded);
        var losses = step.Predict(noise).Probabilities.Chunk(3).Zip(noise.Labels.Labels, (row, label) => -Math.Log(row[label]));
        Assert.Equal(best.Values["validation_loss"], losses.Average(), 1e-12);
    }

    [Fact]
    public void Without_a_validation_set_it_holds_out_whole_subjects_of_the_training_set()
    {
        var log = new List<string>();
        var warnings = new List<string>();
        Step("layers: [domain_mix, linear], best_by: roc_auc, epochs: 1")
            .Fit(Trials(30), new() { Log = log.Add, Warn = warnings.Add });
        Assert.Contains("10 training samples validate, and 20 train", Assert.Single(log));
        Assert.Contains("a subject that training has not seen", Assert.Single(warnings));
    }

    [Fact]
    public void The_last_epochs_predict_the_test_samples_and_change_nothing()
    {
        var epochs = new List<int[]>();
        var asked = Spec($"{Small}, epochs: 12")
            .Build()
            .Fit(Train, new() { LastEpochs = LastEpochs.Of(Test, epochs.AddRange) })
            .Predict(Test);
        Assert.Equal(LastEpochs.Count, epochs.Count);
        Assert.Equal(asked.Labels, epochs[^1]);
        Assert.Equal(Spec($"{Small}, epochs: 3").Build().Fit(Train).Predict(Test).Labels, epochs[0]);
        Assert.Equal(Spec($"{Small}, epochs: 12").Build().Fit(Train).Predict(Test).Probabilities, asked.Probabilities);
    }

    [Fact]
    public void A_prediction_does_not_depend_on_the_samples_tested_with_it()
    {
        foreach (var layers in OnSignals.Values)
        {
            var pipeline = Spec($"{layers}, epochs: 1").Build().Fit(Trials());
            Close(pipeline.Predict(Trials()).Probabilities[14..16], pipeline.Predict(Trials().Select([7])).Probabilities, 1e-12);
        }
    }

    [Fact]
    public void Micro_batches_change_only_rounding_even_with_dropout_and_weights()
    {
        var weighted = Trials().WithWeights([.. Enumerable.Range(0, 20).Select(row => row % 4.0)]);
        double[] Probabilities(int size) => Spec($"layers: [conv: {{filters: 3}}, dropout, linear], epochs: 3, micro_batch: {size}")
            .Build().Fit(weighted).Predict(Trials()).Probabilities;
        Close(Probabilities(30), Probabilities(3), 1e-12);
    }

    [Fact]
    public void The_micro_batch_is_halved_when_memory_runs_out_and_the_result_is_kept()
    {
        var log = new List<string>();
        double[] Probabilities(int room) => new Pipeline(Squeezed(room, "dropout, linear")).Fit(Trials(), new() { Log = log.Add })
            .Predict(Trials()).Probabilities;
        Close(Probabilities(100), Probabilities(6), 1e-12);
        Assert.Equal(["now 10.", "now 5."], log.Take(2).Select(line => line[line.IndexOf("now", StringComparison.Ordinal)..]));
    }

    [Theory]
    [InlineData(0, "linear", "even for one example")]
    [InlineData(6, "batch_norm, linear", "Lower batch_size")]
    public void What_cannot_fit_on_the_device_fails_once_with_its_cure(int room, string layers, string expected) => Assert.Contains(
        expected,
        Assert.Throws<InputException>(() => Squeezed(room, layers).Fit(Trials(), new() { Device = LazyDevice.Name })).Message);

    [Fact]
    public void A_search_reaches_a_layer()
    {
        var recorded = new List<string>();
        var tune = TuneSpec.Parse(Yaml.Parse("{folds: 2, grid: {network.reeig.floor: [1000, 1e-4]}}"));
        var spec = Spec("layers: [reeig, logeig, linear], epochs: 10, lr: 0.05");
        Tuner.Fit(spec, tune, Train, new() { Record = (_, value) => recorded.Add(value.ToJsonString()) });
        Assert.Equal(["""{"network.reeig.floor":0.0001}"""], recorded);
    }

    [Theory]
    [InlineData("lr_decay: 0.5, lr_decay_every: 2", new[] { 1, 1, 0.5, 0.5 })]
    [InlineData("lr_warmup: 3", new[] { 0.25, 0.5, 0.75, 1 })]
    [InlineData("lr_cosine: true", new[] { 1, 0.853553390593, 0.5, 0.146446609407 })]
    public void Schedules_give_each_epoch_its_rate(string schedule, double[] expected) =>
        Close(expected, [.. Enumerable.Range(0, 4).Select(Step($"{Small}, lr: 1, epochs: 4, {schedule}").Rate)]);

    [Theory]
    [InlineData("Accuracy", 0.6)]
    [InlineData("BalancedAccuracy", 7.0 / 12)]
    [InlineData("MacroF1", 7.0 / 12)]
    [InlineData("RocAuc", 4.5 / 6)]
    public void Validation_metrics_are_those_worked_out_by_hand(string metric, double expected)
    {
        var outputs = new NetworkOutputs(new DenseMatrix(5, 2, [0, -2, 0, -1, 0, 1, 0, -1, 0, 3]));
        var truth = new SampleLabels(5) { Classes = ["a", "b"], Labels = [0, 0, 0, 1, 1] };
        Assert.Equal(expected, Enum.Parse<ValidationMetric>(metric).Of(outputs, truth), 1e-12);
    }

    [Fact]
    public void Balancing_gives_each_class_the_same_total_weight() => Close(
        [2.0 / 3, 2.0 / 3, 2.0 / 3, 2],
        SampleWeights.Of(new SampleLabels(4) { Classes = ["a", "b", "unseen"], Labels = [0, 0, 0, 1] }, balanceClasses: true));

    [Theory]
    [InlineData("layers: [conv: {filters: 2}, linear]", 1e-6, "values around 1e-5")]
    [InlineData("layers: [covariance, reeig, logeig, linear], input_scale: 200", 1e-6, "lies below reeig")]
    [InlineData("layers: [conv: {filters: 6}, conv: {filters: 6}, covariance, logeig, linear]", 1, "singular to working precision")]
    [InlineData("layers: [conv: {filters: 2}, log, linear]", 1, "Put square before it")]
    [InlineData("layers: [covariance, spd_norm: {metric: LEM, theta: 2}, logeig, linear]", 1, "spd_norm_1 ignores theta")]
    [InlineData("layers: [linear], momentum: 0.9", 1, "ignores momentum")]
    public void What_would_mislead_gets_a_warning_once(string parameters, double unit, string expected)
    {
        var warnings = new List<string>();
        var signals = Trials();
        Step($"{parameters}, epochs: 2").Fit(
            signals.WithValues(signals.Shape, [.. signals.ToArray().Select(value => value * unit)]),
            new() { Warn = warnings.Add });
        Assert.Single(warnings, warning => warning.Contains(expected));
    }

    [Fact]
    public void A_breakdown_names_its_epoch_and_a_cure() => Assert.Matches(
        "network broke down in epoch .* A lower lr",
        Assert.Throws<ArithmeticException>(() =>
            Step("layers: [square, conv: {filters: 2}, square, linear], optimizer: sgd, lr: 1e200").Fit(Trials())).Message);

    /// <summary>A network on a device that has room for so many examples at a time.</summary>
    private static LayeredNetwork Squeezed(int room, string layers) => new()
    {
        Layers = new([new(new Crowded { Room = room }), .. LayerList.Parse(Yaml.Parse($"[{layers}]")).Layers]),
        Epochs = 2,
        BatchSize = 20,
    };

    /// <summary>Fails as TorchSharp does when CUDA has no memory left.</summary>
    [Layer("crowded", "", LayerKind.Signals)]
    private sealed class Crowded : Layer
    {
        public int Room { get; init; }

#pragma warning disable CA2201 // It is the type that TorchSharp throws.
        public override Block Build(LayerContext context) =>
            new(
                context.Input,
                (x, _) => x.shape[0] > Room ? throw new ExternalException("CUDA out of memory. Tried to allocate 2.00 GiB.") : x);
#pragma warning restore CA2201
    }
}
