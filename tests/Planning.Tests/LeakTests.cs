using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Sweeps;
using static SpdBench.Planning.Tests.Noise;

namespace SpdBench.Planning.Tests;

public sealed class LeakTests : IDisposable
{
    private readonly Planner _planner = new();
    private readonly Noise _noise = new(1);

    public void Dispose() => _planner.Dispose();

    [Theory]
    [InlineData("windows", "leak_overlap", "time_kfold")]
    [InlineData("shuffled windows", "leak_overlap", "time_kfold")]
    [InlineData("windows, each rescaled", "leak_overlap", "time_kfold")]
    [InlineData("windows, each smoothed", "leak_overlap", "time_kfold")]
    [InlineData("windows of trials", "leak_overlap", "kfold")]
    [InlineData("covariances of windows", "leak_neighbours", "time_kfold")]
    [InlineData("covariances of windows, the classes in turn", "leak_neighbours", "time_kfold")]
    [InlineData("tapered windows", "leak_neighbours", "time_kfold")]
    [InlineData("forty copies of each", "leak_duplicates", "kfold")]
    [InlineData("negated signals", "leak_duplicates", "kfold")]
    [InlineData("a label for each subject, with strays", "leak_subject", "stratified_group_kfold")]
    [InlineData("copies", "leak_duplicates", "kfold")]
    [InlineData("one rounded copy", "leak_duplicates", "kfold")]
    [InlineData("copies with noise", "leak_duplicates", "kfold")]
    [InlineData("copies with a gain", "leak_duplicates", "kfold")]
    [InlineData("a label for each subject", "leak_subject", "stratified_group_kfold")]
    [InlineData("a label for most subjects", "leak_subject", "stratified_group_kfold")]
    [InlineData("a target for each subject", "leak_subject", "stratified_group_kfold")]
    [InlineData("a label for each session", "leak_session", "stratified_group_kfold")]
    [InlineData("a label for each recording", "leak_recording", "stratified_group_kfold")]
    public async Task A_leak_is_named_under_a_given_protocol_and_avoided_without_one(string data, string code, string chosen)
    {
        var samples = Leaking(data);

        var given = await OutlineAsync(samples, "protocol: kfold");
        var free = await OutlineAsync(samples, "");

        Assert.Equal([code], given.Checks.Select(check => check.Code));
        Assert.Equal(["protocol_chosen"], free.Checks.Select(check => check.Code));
        Assert.Equal(chosen, (string)free.Protocol["kind"]);
    }

    [Theory]
    [InlineData(2, 2000)]
    [InlineData(3, 24)]
    [InlineData(4, 300)]
    [InlineData(20, 100)]
    public async Task Independent_samples_raise_no_check(int channels, int count)
    {
        var epochs = _noise.Epochs(count, channels, 60);
        var labels = Classes(count, _ => _noise.Random.Next(2)) with { Subjects = Names(count, row => row / 2) };
        foreach (var samples in new[] { Signals(epochs, labels), Covariances(epochs, labels) })
        {
            var outline = await OutlineAsync(samples, "");
            Assert.Empty(outline.Checks);
            Assert.Equal("""{"by":null,"file":null,"folds":5,"held_out":[],"kind":"kfold","per":null,"sets":null,"shuffle":true,"split_seed":null,"test":null,"validation":null}""", outline.Protocol.ToJsonString());
        }
    }

    [Fact]
    public async Task An_outlying_target_and_repeats_of_few_values_raise_no_check()
    {
        var targets = new SampleLabels(200) { Targets = [999, .. Enumerable.Range(0, 199).Select(_ => _noise.Next())], Subjects = Names(200, row => row / 10) };
        var discrete = new SampleSet(DataShape.Vectors(4), [.. Enumerable.Range(0, 800).Select(_ => (double)_noise.Random.Next(3))], Classes(200));

        Assert.Empty((await OutlineAsync(Covariances(_noise.Epochs(200, 4, 50), targets), "")).Checks);
        Assert.Empty((await OutlineAsync(discrete, "")).Checks);
    }

    [Fact]
    public async Task Data_sets_that_share_samples_share_a_mark_in_any_order_and_precision()
    {
        var whole = Covariances(_noise.Epochs(200, 4, 50), Classes(200));
        var rounded = whole.WithValues(whole.Shape, [.. whole.ToArray().Select(value => (double)(float)value)]);
        async Task<IReadOnlyList<long>> MarksAsync(SampleSet samples, int first) =>
            (await OutlineAsync(samples.Select([.. Enumerable.Range(first, 100).Reverse()]), "")).SampleMarks;

        Assert.NotEmpty((await MarksAsync(whole, 0)).Intersect(await MarksAsync(rounded, 50)));
        Assert.Empty((await MarksAsync(whole, 0)).Intersect(await MarksAsync(whole, 100)));
    }

    [Fact]
    public async Task Subjects_that_differ_greatly_are_not_copies()
    {
        var epochs = _noise.Epochs(100, 4, 2000).Select((epoch, row) => epoch.Select((channel, index) => Scaled(channel, 1 + ((row / 10 * (index + 1)) % 7))).ToArray()).ToList();

        Assert.Empty((await OutlineAsync(Covariances(epochs, Classes(100) with { Subjects = Names(100, row => row / 10) }), "")).Checks);
    }

    [Fact]
    public async Task Files_that_only_sort_epochs_by_class_are_not_recordings()
    {
        var labels = Classes(40, row => row / 20) with { Recordings = [.. Enumerable.Range(0, 40).Select(row => $"{1 + (row / 20)}")] };

        Assert.Empty((await OutlineAsync(Signals(_noise.Epochs(40, 3, 50), labels), "")).Checks);
    }

    [Fact]
    public async Task The_catalogues_generated_data_raise_no_check()
    {
        var sources = new SweepPlanner().Catalogue.Sources.Where(source => source.Generated && !source.Name.Contains("sleep")).Select(source => $"{{source: {source.Name}}}");

        var plan = await _planner.PlanAsync($"datasets: [{string.Join(", ", sources)}]\nprotocol: kfold\nconfigs: [pipeline: [dummy]]");

        Assert.True(plan.Outline.Datasets.Count > 1);
        Assert.Empty(plan.Outline.Datasets.SelectMany(dataset => dataset.Checks));
    }

    [Theory]
    [InlineData("{kind: time_kfold}", 3, false)]
    [InlineData("{kind: time_kfold, gap: 2}", 2, true)]
    public async Task The_gap_is_as_wide_as_the_overlap_unless_given(string protocol, int gap, bool leaks)
    {
        var outline = await OutlineAsync(Leaking("windows"), $"protocol: {protocol}");

        Assert.Equal((gap, leaks), ((int)outline.Protocol["gap"], outline.Checks.Count > 0));
    }

    [Theory]
    [InlineData("{kind: holdout}", 1)]
    [InlineData("{kind: holdout, keep_together: true}", 0)]
    public async Task Any_protocol_can_keep_copies_on_one_side(string protocol, int checks) =>
        Assert.Equal(checks, (await OutlineAsync(Leaking("copies"), $"protocol: {protocol}")).Checks.Count);

    [Fact]
    public async Task A_subject_who_cannot_fill_the_folds_stops_the_sweep_or_is_skipped_with_a_check()
    {
        var samples = Covariances(_noise.Epochs(44, 3, 50), Classes(44) with { Subjects = Names(44, row => row / 20) });

        var refusal = await Assert.ThrowsAsync<InputException>(() => OutlineAsync(samples, "protocol: {per: subject}"));
        var plan = await _planner.PlanAsync(Sweep("protocol: {per: subject, on_too_few: skip}"), ("d", samples));

        Assert.Contains("in subject 'g2', fewer than the 5 folds", refusal.Message);
        Assert.Contains("on_too_few: skip", refusal.Message);
        Assert.Equal(["g0", "g1"], plan.Runs.Select(run => run.Unit).Distinct());
        Assert.Contains("subject 'g2'", Assert.Single(plan.Outline.Datasets[0].Checks, check => check.Code == Check.SkippedSubjects).Message);
    }

    private static string Sweep(string protocol) => $"datasets: [{{name: d, files: d.npz}}]\n{protocol}\nseeds: [0, 1, 2]\nconfigs: [pipeline: [dummy]]";

    private static double[] Scaled(double[] channel, double gain, double offset = 0) => Array.ConvertAll(channel, value => (value * gain) + offset);

    /// <summary>A running mean from zero, whose start differs from what the whole recording would give.</summary>
    private static double[] Smoothed(double[] channel)
    {
        var state = 0.0;
        return Array.ConvertAll(channel, value => state = (0.7 * state) + value);
    }

    private static double[] Tapered(double[] channel) => [.. channel.Select((value, time) => value * Math.Pow(Math.Sin(Math.PI * time / channel.Length), 2))];

    private double[] Jittered(double[] channel, double size) => Array.ConvertAll(channel, value => value + (size * _noise.Next()));

    private async Task<OutlineDataset> OutlineAsync(SampleSet samples, string protocol) => (await _planner.PlanAsync(Sweep(protocol), ("d", samples))).Outline.Datasets[0];

    private SampleSet Leaking(string data)
    {
        List<double[][]> windows = [.. Enumerable.Range(0, 2).SelectMany(_ => Windows(_noise.Signal(5, 2575), 100, 25))];
        var halves = Classes(200, row => row / 100);
        var epochs = _noise.Epochs(100, 4, 100);
        SampleSet Twice(Func<double[], double[]> change) => Covariances([.. epochs, .. epochs.Select(epoch => Array.ConvertAll(epoch, channel => change(channel)))], Classes(200));
        int[] order = [.. Enumerable.Range(0, 200).OrderBy(_ => _noise.Next())];
        var tens = Names(100, row => row / 10);
        var byTen = Classes(100, row => row / 10 % 2);
        return data switch
        {
            "windows" => Signals(windows, halves),
            "shuffled windows" => Signals(windows, halves).Select(order),
            "windows, each rescaled" => Signals(windows.ConvertAll(epoch => Array.ConvertAll(epoch, channel => Scaled(channel, Math.Exp(_noise.Next()), _noise.Next()))), halves),
            "windows, each smoothed" => Signals(windows.ConvertAll(epoch => Array.ConvertAll(epoch, Smoothed)), halves),
            "windows of trials" => Signals([.. _noise.Epochs(50, 5, 250).SelectMany(trial => Windows(trial, 100, 50))], Classes(200, row => row / 4 % 2)).Select(order),
            "covariances of windows" => Covariances(windows, halves),
            "covariances of windows, the classes in turn" => Covariances(windows, halves).Select([.. Enumerable.Range(0, 200).Select(row => (row / 2) + (row % 2 * 100))]),
            "tapered windows" => Signals([.. Enumerable.Range(0, 2).SelectMany(_ => Windows(_noise.Signal(5, 1090), 100, 10)).Select(epoch => Array.ConvertAll(epoch, Tapered))], halves),
            "forty copies of each" => Covariances([.. Enumerable.Range(0, 400).Select(row => Array.ConvertAll(epochs[row % 10], channel => Jittered(channel, 1e-3)))], Classes(400)),
            "negated signals" => Signals([.. epochs, .. epochs.Select(epoch => Array.ConvertAll(epoch, channel => Scaled(channel, -1)))], Classes(200)),
            "a label for each subject, with strays" =>
                Covariances(epochs, Classes(100, row => ((row / 20) + (row % 20 == 0 ? 1 : 0)) % 2) with { Subjects = Names(100, row => row / 20) }),
            "copies" => Twice(channel => channel),
            "one rounded copy" => Covariances([.. epochs, Array.ConvertAll(epochs[0], channel => Array.ConvertAll(channel, value => Math.Round(value, 4)))], Classes(101)),
            "copies with noise" => Twice(channel => Jittered(channel, 0.02)),
            "copies with a gain" => Twice(channel => Scaled(channel, 3)),
            "a label for each subject" => Covariances(epochs, byTen with { Subjects = tens }),
            "a label for most subjects" => Covariances(epochs, Classes(100, row => row < 80 ? row / 10 % 2 : row % 2) with { Subjects = tens }),
            "a target for each subject" => Covariances(epochs, new(100) { Targets = [.. Enumerable.Range(0, 100).Select(row => 20 + (row / 10 * 5) + (row * 0.01))], Subjects = tens }),
            "a label for each session" => Covariances(epochs, byTen with { Subjects = Names(100, row => row / 20), Sessions = Names(100, row => row / 10 % 2) }),
            _ => Signals(epochs, byTen with { Recordings = tens }),
        };
    }
}
