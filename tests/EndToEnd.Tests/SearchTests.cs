using System.Text.Json.Nodes;
using SpdBench.Models.External;

namespace SpdBench.EndToEnd.Tests;

public sealed class SearchTests : IDisposable
{
    private const int Count = 90;
    private const int FirstTested = 60;

    private const string Searched = """
        {name: searched, pipeline: [spdnet: {epochs: 9, batch_size: 16}], search: {
           space: {spdnet.lr: {log: [1e-4, 1]}, spdnet.norm: [none, mean]},
           trials: 16, parallel: 3, halving: {resource: spdnet.epochs, min: 1}}}
        """;

    private readonly Product _product = new();
    private int _sweeps;

    public void Dispose() => _product.Dispose();

    [Fact]
    public async Task Neither_the_test_labels_nor_the_number_of_slots_change_any_choice()
    {
        var honest = await RunAsync(Sweep(Searched, flipped: false), "--slots", "1");
        var flipped = await RunAsync(Sweep(Searched, flipped: true), "--slots", "3");

        Assert.Equal(Choices(honest), Choices(flipped));
        Assert.True(honest["searches"][0]["trials"].AsArray().DistinctBy(trial => (double)trial["score"]).Count() > 10);
        foreach (var (one, other) in honest.Runs().Zip(flipped.Runs()))
        {
            Assert.InRange((double)one["metrics"]["accuracy"], 0.6, 1);
            Assert.Equal(1 - (double)one["metrics"]["accuracy"], (double)other["metrics"]["accuracy"], 12);
        }
    }

    [Fact]
    public async Task A_promoted_trial_goes_on_from_its_checkpoint_and_the_winner_is_an_ordinary_run()
    {
        var sweep = Sweep(Searched, flipped: false);
        var preview = (await _product.RunAsync("run", sweep, "--dry-run", "--json")).Expect(0).Json;
        var report = await RunAsync(sweep);
        var search = report["searches"].AsArray().Single();
        Assert.Equal((2, 2), (report.Runs().Count, (int)report["rows"][0]["n"]));
        Assert.Equal((long)preview["searches"][0]["budget"], search["trials"].AsArray().Sum(trial => (int)trial["budget"]));

        // In a home of its own, the winner's values are trained without a stop.
        var only = string.Join(", ", search["best"].AsObject().Select(entry => $"{entry.Key}: [{entry.Value}]"));
        var whole = await RunAsync(
            Sweep($"{{name: searched, pipeline: [spdnet: {{epochs: 9, batch_size: 16}}], search: {{space: {{{only}}}}}}}", flipped: false), "--home", "other");
        Assert.Equal((double)whole["searches"][0]["best_score"], (double)search["best_score"]);
        Assert.Equal(whole.Results(), report.Results());

        var server = await _product.ServeAsync("--slots", "0");
        Assert.Equal((int)preview["runs"], (int)(await server.GetAsync($"sweeps/{report["id"]}"))["succeeded"]);
        static List<int> RowsOf(JsonNode detail) => [.. detail["predictions"]["rows"].AsArray().Select(row => (int)row)];
        var tested = RowsOf((await server.GetAsync($"runs/{report["runs"][0]["id"]}"))["detail"]);
        foreach (var (place, rung) in search["trials"][(int)search["best_trial"] - 1]["rungs"].AsArray().Index())
        {
            var detail = (await server.GetAsync($"runs/{rung["runs"][0]}"))["detail"];
            Assert.Equal(place > 0, detail["log"].ToJsonString().Contains("Resumed from a checkpoint"));
            Assert.Equal((int)rung["budget"], detail["curve"].AsArray().Count);
            Assert.Equal(FirstTested / 5, RowsOf(detail).Except(tested).Count());
            Assert.Empty(RowsOf(detail).Intersect(tested));
        }
    }

    /// <summary>Scored fold by fold, κ is 0 for both candidates, and the first, which is always wrong, would win.</summary>
    [Fact]
    public async Task With_one_class_for_each_subject_the_inner_predictions_are_pooled()
    {
        var random = new Random(1);
        int[] subjects = [.. Enumerable.Range(0, 36).Select(row => row / 6)];
        using (var file = new NumpyWriter(Path.Combine(_product.Folder, "patients.npz")))
        {
            file.Add("X", [36, 2, 2], row => new[] { 1 + random.NextDouble() + (subjects[row] % 2 * 2), 0, 0, 1 + random.NextDouble() });
            file.Add("y", Array.ConvertAll(subjects, subject => subject % 2));
            file.Add("subject", subjects);
        }

        var report = await RunAsync(_product.Write("patients.yaml", """
            datasets: [{name: patients, files: patients.npz}]
            protocol: leave_one_out
            metrics: [kappa]
            configs:
              - {name: searched, pipeline: &steps [tangent_space, logistic_regression], search: {space: {logistic_regression.C: [1e-6, 10]}, folds: 5}}
              - {name: tuned, pipeline: *steps, tune: {grid: {logistic_regression.C: [1e-6, 10]}}}
              - {name: blind, pipeline: *steps, search: {space: {logistic_regression.C: [1e-7, 1e-6]}, folds: 5}}
              - {name: blindly tuned, pipeline: *steps, tune: {grid: {logistic_regression.C: [1e-7, 1e-6]}}}
            """));

        Assert.Equal([1, 1, -1, -1], report["rows"].AsArray().Select(row => (double)row["mean"]));
        Assert.Contains("blind: in 6 of 6 searches every candidate scored the same", report["warnings"].ToJsonString());
        Assert.DoesNotContain("searched:", report["warnings"].ToJsonString());
        var warned = report.Runs().Where(run => run["warnings"].ToJsonString().Contains("scored the same"));
        Assert.Equal(Enumerable.Repeat("blindly tuned", 6), warned.Select(run => (string)run["config"]));
    }

    [Fact]
    public async Task A_failing_program_is_passed_over_with_a_warning_by_search_and_by_tune()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The stand-in program is a POSIX shell script.");
        using (var answer = new NumpyWriter(Path.Combine(_product.Folder, "answer.npz")))
        {
            // The test set, and each half of the training set, has 30 samples.
            answer.Add("probabilities", [30, 2], _ => new[] { 0.75, 0.25 });
        }

        _product.Write("mine.sh", "if grep -q bad \"$1/run.json\"; then echo no such mode; exit 3; fi\ncp answer.npz \"$1/predictions.npz\"\n");
        var programs = _product.Write("programs.yaml", "mine: {command: [sh, mine.sh], files: [mine.sh]}");
        const string Mine = "pipeline: [external: {program: mine}]";
        const string Modes = "{external.parameters.mode: [bad, good]}";
        var sweep = Sweep($"{{name: searched, {Mine}, search: {{space: {Modes}, folds: 2}}}}, {{name: tuned, {Mine}, tune: {{grid: {Modes}, folds: 2}}}}", flipped: false);
        var report = await RunAsync(sweep, "--programs", programs);

        Assert.Equal("good", (string)report["searches"][0]["best"]["external.parameters.mode"]);
        Assert.Equal(2, report["warnings"].AsArray().Select(warning => (string)warning)
            .Count(warning => warning.Contains("1 of 2 candidates failed and were passed over") && warning.Contains("no such mode")));
    }

    private static List<string> Choices(JsonNode report) =>
    [
        report["searches"][0]["best"].ToJsonString(),
        .. report["searches"][0]["trials"].AsArray().SelectMany(trial =>
            trial["rungs"].AsArray().Select(rung => $"{trial["parameters"].ToJsonString()} {rung["budget"]} {rung["score"]}")),
    ];

    private async Task<JsonNode> RunAsync(string sweep, params string[] more) => (await _product.RunAsync(["run", sweep, "--json", .. more])).Expect(0).Json;

    /// <summary>Diagonal matrices in two classes. The loss is the headline, since it tells any two candidates apart.</summary>
    private string Sweep(string configs, bool flipped)
    {
        var random = new Random(1);
        var folder = Directory.CreateDirectory(Path.Combine(_product.Folder, $"sweep{_sweeps++}")).FullName;
        foreach (var (split, rows) in new[] { ("train", ..FirstTested), ("test", FirstTested..) })
        {
            int[] classes = [.. Enumerable.Range(0, Count).Take(rows).Select(row => row % 2)];
            using var file = new NumpyWriter(Path.Combine(folder, $"{split}.npz"));
            file.Add("X", [classes.Length, 4, 4], row => Enumerable.Range(0, 16).Select(entry => entry % 5 == 0 ? 1 + random.NextDouble() + classes[row] : 0).ToArray());
            file.Add("y", Array.ConvertAll(classes, label => flipped && split == "test" ? 1 - label : label));
        }

        return _product.Write(Path.Combine(folder, "sweep.yaml"), $$"""
            datasets: [{name: small, files: "{split}.npz"}]
            protocol: {kind: given}
            seeds: [0, 1]
            metrics: [log_loss, accuracy]
            configs: [{{configs.ReplaceLineEndings(" ")}}]
            """);
    }
}
