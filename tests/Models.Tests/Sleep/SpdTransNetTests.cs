using SpdBench.Datasets.Catalogue;
using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Sleep;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Configs;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Sleep;
using SpdBench.Models.Tests.Networks;
using SpdBench.Models.Tuning;
using static TorchSharp.torch;

namespace SpdBench.Models.Tests.Sleep;

[Collection(UsesLibtorch.Name)]
public sealed class SpdTransNetTests
{
    private const int Epochs = 120;
    private const string Small = "{length: 3, width: 10, feature_tokens: 7, intra_layers: 1, intra_heads: 2, inter_layers: 1, inter_heads: 2, feed_forward: 16, head_width: 32, learning_rate: 0.004, max_passes: 1, test_border: 2}";

    private static readonly SampleSet Nights = LastSeconds(GeneratedNights.Draw(new GeneratorOptions { Subjects = 8, Samples = 8 * Epochs, Channels = 3 }), 4);

    [Theory]
    [InlineData("L13", "SPDTransNet L=13", 19_306_745)]
    [InlineData("L21", "SPDTransNet L=21", 14_009_912)]
    [InlineData("L29", "SPDTransNet L=29", 10_784_854)]
    [InlineData("classic_MHA", "Classic MHA", 17_457_359)]
    public void The_presets_have_the_published_sizes(string preset, string name, long weights)
    {
        var shape = new EpochLayout(7, 30, 8, 256).Shape;
        var config = ModelConfig.Resolve(MapNode.Empty.With("preset", new ScalarNode($"spdtransnet/{preset}")), MapNode.Empty, shape, Nights.Labels).Single();
        config.Check(shape, Nights.Labels);
        var step = (SpdTransNet)config.Pipeline.Steps.Single().Build();
        var sizes = step.Sizes(shape, Nights.Labels);
        using var model = new StagingModel(step, sizes, new FitContext());
        Assert.Equal((name, weights, weights), (config.Name, (long)sizes.Weights, model.Weights.Learned.Sum(weight => weight.Value.numel())));
    }

    [Theory]
    [InlineData("sp")]
    [InlineData("classic")]
    public void It_stages_unseen_nights_unless_the_labels_were_shuffled(string attention)
    {
        var (train, test) = (Of(..6), Of(6..));
        int[] shuffled = [.. train.Labels.Labels];
        new RandomState(0).Shuffle<int>(shuffled);
        double Accuracy(SampleSet samples) => new Pipeline(Step($"attention: {attention}, max_passes: 6, validations_per_pass: 1")).Fit(samples).Score(test);
        Assert.InRange(Accuracy(train), 0.7, 1);
        Assert.InRange(Accuracy(train.WithLabels(train.Labels with { Labels = shuffled })), 0, 0.4);
    }

    [Fact]
    public void Evaluation_encodes_each_epoch_once_and_gives_each_windows_logits()
    {
        using var scope = NewDisposeScope();
        var step = Step("length: 7, precision: double, micro_batch: 2");
        using var nights = new NightSet(Of(..2), step.Tokens, new FitContext());
        using var model = new StagingModel(step, step.Sizes(Nights.Shape, Nights.Labels), new FitContext());
        var targets = nights.Targets(3, "test");

        var once = model.Evaluate(nights, targets).Scores.Values;

        Assert.Equal(2 * Epochs, model.EncodedEpochs);
        Assert.Equal(model.Network.Apply(model.Windows(nights, targets), Dropout.Off).data<double>().ToArray(), once, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void The_ends_of_each_test_night_are_not_scored() => Assert.Equal(
        [.. Enumerable.Range(24, Epochs - 48), .. Enumerable.Range(Epochs + 24, Epochs - 48)],
        new Pipeline(Step("test_border: 24")).Fit(Of(..2)).Predict(Of(6..)).Rows);

    [Fact]
    public void Accumulating_gradients_changes_only_rounding_even_with_dropout()
    {
        double[] Probabilities(int microBatch) => new Pipeline(Step($"precision: double, micro_batch: {microBatch}")).Fit(Of(..2)).Predict(Of(7..)).Probabilities;
        Assert.Equal(Probabilities(32), Probabilities(5), (a, b) => Math.Abs(a - b) < 1e-8);
    }

    [Fact]
    public void It_resumes_within_a_pass_with_the_same_bits() => Assert.Contains(
        Interruptions.AssertResumes(() => Step("max_passes: 2, validations_per_pass: 3"), Of(..2), Of(7..), new FitContext { Seed = 3, Validation = Of(2..3) }, batches: 5),
        point => point.Epoch < 0.5);

    [Fact]
    public void It_stops_when_patience_runs_out_and_keeps_the_best_weights()
    {
        var (curve, step) = (new List<TrainingPoint>(), Step("max_passes: 50, patience: 3, test_border: 0"));
        step.Fit(Of(..3), new FitContext { Validation = Of(3..4), Report = curve.Add });

        var best = curve.MaxBy(point => point.Values["validation_macro_f1"]);
        Assert.Same(best, curve[^4]);
        var again = Of(3..4).WithLabels(Of(3..4).Labels with { Subjects = null });
        var predictions = step.Predict(again);
        Assert.Equal(best.Values["validation_loss"], -predictions.Rows.Select((row, index) => Math.Log(predictions.Probabilities[(5 * index) + again.Labels.Labels[row]])).Average(), 1e-12);
    }

    [Fact]
    public void Rebalancing_keeps_every_example_and_evens_the_classes()
    {
        int[] labels = [0, 0, 0, 0, 0, 2, 2, 4];
        Target[] targets = [.. labels.Select((_, row) => new Target(0, row, row))];
        var examples = TrainedStager.Rebalanced(targets, labels, new RandomState(0));
        Assert.Equal(targets, examples.Distinct());
        Assert.Equal([5, 5, 5], examples.CountBy(example => labels[example.Row]).Select(entry => entry.Value));
    }

    [Fact]
    public void A_night_that_a_protocol_splits_is_refused() => Assert.Contains(
        "needs each night whole",
        Assert.Throws<InputException>(() => new Pipeline(Step("")).Fit(Nights.Select([.. Enumerable.Range(0, 200)])).Predict(Nights.Select([.. Enumerable.Range(200, 40)]))).Message);

    [Fact]
    public void A_search_keeps_nights_whole_when_no_subjects_are_named()
    {
        var (recorded, train) = (new List<string>(), Of(..4).WithLabels(Of(..4).Labels with { Subjects = null }));
        var tune = TuneSpec.Parse(Yaml.Parse("{folds: 2, grid: {spdtransnet.learning_rate: [1e-9, 0.004]}}"));
        Tuner.Fit(PipelineSpec.Parse($"[spdtransnet: {Small}]").With("spdtransnet.max_passes", Node.FromJson(3)), tune, train, new FitContext { Record = (_, value) => recorded.Add(value.ToJsonString()) });
        Assert.Equal(["""{"spdtransnet.learning_rate":0.004}"""], recorded);
    }

    [Theory]
    [InlineData("length: 4", "must be odd")]
    [InlineData("width: 12", "such as 10")]
    [InlineData("intra_heads: 3", "Use one of 1, 2, 5, 10")]
    [InlineData("feature_tokens: 3", "must divide the 28 tokens")]
    [InlineData("head_width: 16384", "the limit is")]
    [InlineData("length: 121", "the longest training night has 120 epochs")]
    public void Sizes_that_cannot_work_are_refused(string keys, string cause) => Assert.Contains(cause, Assert.Throws<InputException>(() => Step(keys).Fit(Of(..1))).Message);

    private static SpdTransNet Step(string keys) =>
        (SpdTransNet)PipelineSpec.Parse($"[spdtransnet: {{{keys}}}]").WithDefaults(MapNode.Empty.With("spdtransnet", Yaml.Parse(Small))).Steps[0].Build();

    private static SampleSet Of(Range nights) => Nights.Select([.. Enumerable.Range(0, Nights.Count).Chunk(Epochs).ToArray()[nights].SelectMany(rows => rows)]);

    /// <summary>Attention costs the square of the tokens, so tests keep a few seconds from the end of each epoch.</summary>
    internal static SampleSet LastSeconds(SampleSet samples, int seconds)
    {
        var layout = EpochLayout.Of(samples.Shape);
        return samples.WithValues((layout with { Segments = seconds }).Shape, [.. samples.ToArray().Chunk(layout.Segments * layout.TriangleSize).SelectMany(band => band.TakeLast(seconds * layout.TriangleSize))]);
    }
}
