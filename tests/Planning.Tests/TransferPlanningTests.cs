using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Datasets.Stored;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Plans;
using static SpdBench.Planning.Tests.Noise;

namespace SpdBench.Planning.Tests;

/// <summary>
/// Calibration, sizes of the training set, and training on another data set. Three subjects have 20 samples each.
/// </summary>
public sealed class TransferPlanningTests : IDisposable
{
    private static readonly SampleLabels Labels = Classes(60) with { Subjects = Names(60, row => row / 20) };

    private readonly Planner _planner = new();

    public void Dispose() => _planner.Dispose();

    [Fact]
    public void Calibration_trains_on_the_first_trials_of_each_class_and_tests_after_the_reserve()
    {
        var fold = Split("{kind: leave_one_out, calibration: 2, reserve: 3}", Labels, 0)[1];

        Assert.Equal([.. Enumerable.Range(0, 20), .. Enumerable.Range(40, 20), 20, 21, 22, 23], fold.Train);
        Assert.Equal(Enumerable.Range(26, 14), fold.Test);
    }

    [Fact]
    public void Drawn_calibration_trials_follow_the_seed_and_are_nested()
    {
        Fold Drawn(int trials, uint seed) =>
            Split($"{{kind: leave_one_out, calibration: {trials}, reserve: 4, shuffle: true}}", Labels, seed)[0];

        Assert.Equal(Drawn(1, 7).Test, Drawn(4, 7).Test);
        Assert.ProperSubset(Drawn(4, 7).Train.ToHashSet(), Drawn(1, 7).Train.ToHashSet());
        Assert.Empty(Drawn(4, 7).Train.Intersect(Drawn(4, 7).Test));
        Assert.NotEqual(Drawn(4, 7).Test, Drawn(4, 8).Test);
    }

    [Fact]
    public void Smaller_training_sets_are_nested_and_keep_the_classes_proportions()
    {
        var labels = Classes(100, row => row % 5 == 0 ? 1 : 0);
        for (var seed = 0u; seed < 20; seed++)
        {
            int[] Train(double size) => Split($"{{kind: kfold, train_size: {size}}}", labels, seed)[0].Train;

            Assert.Equal([0, 1], Train(2).Select(row => labels.Labels[row]).Order());
            Assert.Equal(4, Train(20).Count(row => labels.Labels[row] == 1));
            Assert.Equal(Train(20), Train(0.25));
            Assert.ProperSubset(Train(0.5).ToHashSet(), Train(20).ToHashSet());
            Assert.Equal(Split("{kind: kfold}", labels, seed)[0].Train, Train(1));
        }
    }

    [Fact]
    public async Task A_curve_has_a_table_for_each_amount_and_says_what_each_model_sees()
    {
        var plan = await PlanAsync(
            "{kind: leave_one_out, calibration: [3, 0]}", "{pipeline: [recenter, mdm]}, {pipeline: [mdwm]}");

        Assert.Equal(
            ["D, 0 calibration trials", "D, 3 calibration trials"],
            plan.Outline.Datasets.Select(dataset => dataset.Name));
        Assert.Equal(
            ["recenter+mdm: unlabelled samples", "recenter+mdm: 6 labels", "mdwm: 6 labels"],
            plan.Outline.Datasets.SelectMany(dataset => dataset.Configs)
                .Select(config => $"{config.Name}: {config.Saw.Text}"));
        Assert.All(plan.Outline.Datasets, dataset => Assert.Equal(3, (int)dataset.Protocol["reserve"]));
    }

    [Fact]
    public async Task The_whole_training_set_is_the_same_run_as_without_a_curve()
    {
        var plain = await PlanAsync("kfold");
        var curve = await PlanAsync("{kind: kfold, train_size: [0.5, 1]}");

        Assert.Equal(plain.Runs.Select(run => run.Id), curve.Runs.Skip(5).Select(run => run.Id));
    }

    [Theory]
    [InlineData(
        "{kind: leave_one_out, calibration: 10}", "mdm",
        "10 calibration trials of class 'a' would leave none to test on")]
    [InlineData("{kind: leave_one_out, calibration: [1, 11]}", "mdm", "Ask for at most 9")]
    [InlineData("{kind: leave_one_out, calibration: 3, reserve: 2}", "mdm", "'reserve' must be at least 3")]
    [InlineData("{kind: kfold, calibration: 1}", "mdm", "'calibration' does not belong")]
    [InlineData("{kind: leave_one_out, shuffle: true}", "mdm", "'shuffle' does not belong")]
    [InlineData("{kind: kfold, train_size: 49}", "mdm", "49 of the 48 training samples")]
    [InlineData("{kind: kfold, train_size: 0.01}", "mdm", "needs at least 2")]
    [InlineData("{kind: kfold, train_size: [1, 10]}", "mdm", "either fractions")]
    [InlineData("{kind: leave_one_out, train_size: [4, 8], calibration: [1, 2]}", "mdm", "only one of")]
    [InlineData("leave_one_out", "mdwm", "mdwm needs labelled samples of subject 'g0'")]
    [InlineData("kfold", "rotate, mdm", "rotate adapts to one subject, and a test set has 3")]
    [InlineData("{kind: kfold, per: subject}", "mdwm", "any subject but subject 'g0'")]
    [InlineData("leave_one_out", "recenter: {by: session}, mdm", "names no sessions")]
    [InlineData("{kind: cross_dataset, train_on: E}", "mdm", "unknown data set 'E'")]
    [InlineData("{kind: cross_dataset, train_on: D}", "mdm", "trained on itself")]
    [InlineData("cross_dataset", "mdm", "needs 'train_on'")]
    public async Task An_impossible_request_is_refused_with_its_line(string protocol, string steps, string message)
    {
        var error = await Assert.ThrowsAsync<InputException>(() => PlanAsync(protocol, $"{{pipeline: [{steps}]}}"));

        Assert.Contains(message, error.Message);
        Assert.NotNull(error.Place);
    }

    [Fact]
    public async Task Data_sets_are_joined_on_their_common_channels_and_classes_whatever_their_order_and_spelling()
    {
        var source = Matrices(
            2, ["Pz", "EEG Cz", "O1", "c3"], Classes(60, row => row % 3) with { Classes = ["B", "c", "d"] });
        var classes = Classes(60, row => row % 3) with { Classes = ["a", "b", "c"], Subjects = Labels.Subjects };
        var target = Matrices(3, ["C3", "Fz", "Cz"], classes);

        var plan = await CrossAsync(source, target);

        var dataset = Assert.Single(plan.Outline.Datasets);
        using var joined = DatasetFile.Open((await _planner.FindDatasetAsync(dataset.Hash, default)).Path);
        Assert.Equal("B, trained on A", dataset.Name);
        Assert.Equal(["C3", "Cz"], joined.Info.Shape.Channels);
        Assert.Equal(["b", "c"], dataset.Classes);
        Assert.Equal([target[1][0], target[1][2], target[1][6], target[1][8]], joined.Samples[0].ToArray());
        Assert.Equal([source[1][15], source[1][13], source[1][7], source[1][5]], joined.Samples[41].ToArray());
        Assert.Equal([0, 1], new[] { joined.Info.Labels.Labels[0], joined.Info.Labels.Labels[41] });
        Assert.Equal(["g0", "g1", "g2"], plan.Runs.Select(run => run.Unit));
        Assert.Equal(Check.JoinedData, Assert.Single(dataset.Checks).Code);
        Assert.Matches("Only 2 channels.*B loses a.*A loses d", dataset.Checks[0].Message);
    }

    [Fact]
    public async Task Subjects_of_one_name_in_two_data_sets_are_different_people_and_another_unit_is_noticed()
    {
        var source = Matrices(2, ["C3", "C4"], Labels);
        var inVolts = source.WithValues(source.Shape, [.. source.ToArray().Select(value => value * 1e-12)]);

        var dataset = (await CrossAsync(inVolts, Matrices(3, ["C3", "C4"], Labels))).Outline.Datasets[0];

        Assert.Equal("nothing", dataset.Configs[0].Saw.Text);
        Assert.Matches("another unit.*name their subjects alike", Assert.Single(dataset.Checks).Message);
    }

    [Fact]
    public async Task Data_sets_with_too_little_in_common_are_refused()
    {
        async Task<string> RefusalAsync(SampleSet source, SampleSet target) =>
            (await Assert.ThrowsAsync<InputException>(() => CrossAsync(source, target))).Message;
        SampleSet Epochs(int times, double rate)
        {
            var epochs = Signals(new Noise(4).Epochs(60, 2, times), Labels);
            return epochs.WithValues(epochs.Shape with { SamplingRate = rate }, epochs.ToArray());
        }

        var usual = Matrices(2, ["C3", "C4"], Labels);
        Assert.Contains("no channel in common", await RefusalAsync(usual, Matrices(3, ["O1", "O2"], Labels)));
        Assert.Contains("two classes in common", await RefusalAsync(
            usual, Matrices(3, ["C3"], Labels with { Classes = ["a", "z"] })));
        Assert.Contains(
            "have no names", await RefusalAsync(Matrices(2, ["1", "2"], Labels), Matrices(3, ["1", "2", "3"], Labels)));
        Assert.Contains("very same data", await RefusalAsync(usual, usual));
        Assert.Contains("the same 'resample'", await RefusalAsync(Epochs(32, 128), Epochs(32, 256)));
        Assert.Contains("'window' of the same length", await RefusalAsync(Epochs(32, 128), Epochs(33, 128)));
    }

    private static IReadOnlyList<Fold> Split(string protocol, SampleLabels labels, uint seed) =>
        ParameterSet.Bind<Protocol>(Yaml.Parse(protocol), "protocol").Split(labels, seed);

    private static SampleSet Matrices(int seed, string[] channels, SampleLabels labels)
    {
        var matrices = Covariances(new Noise(seed).Epochs(60, channels.Length, 40), labels);
        return matrices.WithValues(matrices.Shape with { Channels = channels }, matrices.ToArray());
    }

    private Task<SweepPlan> PlanAsync(string protocol, string configs = "{pipeline: [mdm]}") => _planner.PlanAsync(
        $"{{datasets: [{{name: D, files: d.npz}}], protocol: {protocol}, configs: [{configs}]}}",
        ("D", Matrices(1, ["C3", "Cz", "C4", "Pz"], Labels)));

    private Task<SweepPlan> CrossAsync(SampleSet source, SampleSet target) => _planner.PlanAsync(
        """
        datasets: [{name: A, files: a.npz}, {name: B, files: b.npz}]
        protocol: {kind: cross_dataset, train_on: A}
        configs: [pipeline: [mdm]]
        """,
        ("A", source),
        ("B", target));
}
