using System.Text.Json.Nodes;

namespace SpdBench.EndToEnd.Tests;

/// <summary>The sweeps of <c>tests/cases/results</c>, each of which invites a wrong answer. Expected scores are scikit-learn's and pyRiemann's.</summary>
public sealed class ResultCaseTests : IDisposable
{
    private readonly Product _product = new();

    public void Dispose() => _product.Dispose();

    [Fact]
    public async Task A_row_that_lost_subjects_is_not_reproduced()
    {
        var report = await RunAsync("failed-subjects-reproduced", table: "twelve", exit: 1);

        Assert.Equal("inconclusive", (string)report["rows"][0]["verdict"]);
        Assert.Contains("9 of the 12 subjects have no score", (string)report["checks"][0]["message"]);
    }

    [Fact]
    public async Task A_wide_margin_shows_wherever_the_verdict_does()
    {
        var report = await RunAsync("hidden-margin");

        Assert.Equal(0.02, (double)report["rows"][0]["at_table_margin"]["margin"]);
        Assert.Contains("not comparable (margin ±100 points)", (await _product.RunAsync("report")).Output);
        foreach (var format in new[] { "markdown", "latex", "html", "csv" })
        {
            Assert.Matches(@"margin (±|&#177;|\$\\pm\$)100 points", (await _product.RunAsync("report", "--format", format)).Output);
        }
    }

    [Fact]
    public async Task Subjects_of_one_class_are_pooled()
    {
        var rows = (await RunAsync("loso-one-class-subjects"))["rows"].AsArray();

        Assert.All(rows, row => Assert.True((bool)row["pooled"]));
        Assert.Equal([0.5, 0.4444, 0, 0, 0, 0.7812, 0.7116, 0.439, 0.4571, 0.8244], rows.Select(row => (double)row["mean"]), (a, b) => Math.Abs(a - b) < 5e-4);
        Assert.Equal("mdm", (string)(await CompareAsync("--metric", "macro_f1"))["better"]);
        Assert.Equal(1 + (2 * 100), (await _product.RunAsync("report", "--format", "predictions-csv")).Output.Trim().Split('\n').Length);
    }

    [Fact]
    public async Task Overlapping_windows_are_split_by_time_or_named_as_a_leak()
    {
        var report = await RunAsync("overlapping-windows");
        var folder = CaseFolder("overlapping-windows");
        var shuffled = (await File.ReadAllTextAsync(Path.Combine(folder, "sweep.yaml"))).Replace("{label}", $"{folder}/{{label}}") + "protocol: kfold\n";
        var leaking = (await _product.RunAsync("run", _product.Write("shuffled.yaml", shuffled), "--json")).Expect(0).Json;

        Assert.Equal(["Overlapping confound_recording", "Overlapping protocol_chosen", "Disjoint confound_recording"], Checks(report));
        Assert.All(report["rows"].AsArray(), row => Assert.InRange((double)row["mean"], 0.3, 0.8));
        Assert.Equal(["Overlapping leak_overlap"], Checks(leaking).Where(check => check.Contains("leak")));
        Assert.Contains("leak_overlap", (await _product.RunAsync("run", "shuffled.yaml", "--dry-run")).Expect(0).Output);
        Assert.Equal(0.9867, (double)leaking["rows"][0]["mean"], 1e-4);
    }

    [Fact]
    public async Task The_same_data_under_four_names_count_once()
    {
        await RunAsync("same-data-counted-twice");

        var pair = await CompareAsync();

        Assert.Equal((0.125, 0.25, false), ((double)pair["p"], (double)pair["p_adjusted"], (bool)pair["significant"]));
    }

    [Fact]
    public async Task One_differing_sample_is_no_evidence_however_many_seeds_repeat_it()
    {
        await RunAsync("seeds-as-evidence");

        var pair = await CompareAsync();

        Assert.Equal(0.5, (double)pair["p"], 1e-12);
        Assert.Equal(0.01, (double)pair["difference"], 1e-12);
        Assert.False((bool)pair["significant"]);
    }

    [Fact]
    public async Task Labels_that_belong_to_subjects_get_folds_by_subject()
    {
        var report = await RunAsync("subject-leak-default-kfold");

        Assert.Equal(["Default protocol protocol_chosen"], Checks(report));
        Assert.InRange((double)report["rows"][0]["mean"], 0.2, 0.7);
        Assert.Equal(0.28, (double)report["rows"][1]["mean"], 1e-9);
    }

    [Fact]
    public async Task A_tie_on_one_data_set_does_not_cancel_a_win_on_another()
    {
        var id = (string)(await RunAsync("tie-cancels-win"))["id"];
        var server = await _product.ServeAsync("--slots", "0");

        var pair = (await server.GetAsync($"compare?sweep={id}"))["pairs"].AsArray().Single();

        Assert.Equal(("TS+LR", 1 / 4096.0, true), ((string)pair["better"], (double)pair["p"], (bool)pair["significant"]));
        Assert.Equal(pair.ToJsonString(), (await CompareAsync(id, "--config", "euclid", "--config", "ts+lr")).ToJsonString());
    }

    [Fact]
    public async Task Another_method_on_other_data_is_not_comparable()
    {
        var rows = (await RunAsync("wrong-method-reproduced"))["rows"].AsArray();

        Assert.Equal(Enumerable.Repeat("not comparable", 3), rows.Select(row => (string)row["verdict"]));
        Assert.All(rows, row => Assert.Equal("data shape: 3 × 3 here, 63 × 63 in the paper; method: mdm here, spdnet in the paper", (string)row["reason"]));
    }

    [Fact]
    public async Task On_the_real_data_another_norm_or_a_searched_budget_is_not_comparable()
    {
        var sweep = _product.Write("sweep.yaml", $$$"""
            paper: liebn-2024
            datasets: [{name: FPHA, files: "{{{Repository.Shared("data/fpha")}}}/{split}/{label}/*.mat", on_invalid: drop}]
            defaults: {spdnet: {dims: [63, 33]}}
            configs:
              - {name: SPDNet, pipeline: [spdnet: {norm: lie, metric: LEM}]}
              - {name: AIM-(1), pipeline: [spdnet: {norm: mean}]}
              - {name: LCM-(1), pipeline: [spdnet: {norm: lie, metric: LCM}], tune: {folds: 2, grid: {spdnet.epochs: [2, 3]}} }
            """);
        (await _product.RunAsync("submit", sweep)).Expect(0);

        var rows = (await _product.RunAsync("report", "--json")).Json["rows"].AsArray();

        Assert.Equal(Enumerable.Repeat("not comparable", 3), rows.Select(row => (string)row["verdict"]));
        Assert.Equal(
            ["norm: lie here, none in the paper", "norm: mean here, lie in the paper", "epochs: searched over [2, 3] here, 200 in the paper"],
            rows.Select(row => (string)row["reason"]));
    }

    [Fact]
    public async Task Seeds_that_are_one_computation_give_no_interval()
    {
        var row = (await RunAsync("zero-width-interval", table: "four"))["rows"][0];

        Assert.Equal(("inconclusive", null), ((string)row["verdict"], row["interval"]));
    }

    private static string CaseFolder(string name) => Repository.File($"tests/cases/results/{name}");

    private static IEnumerable<string> Checks(JsonNode report) => report["checks"].AsArray().Select(check => $"{check["dataset"]} {check["code"]}");

    private async Task<JsonNode> RunAsync(string name, string table = null, int exit = 0)
    {
        if (table is not null)
        {
            (await _product.RunAsync("papers", "add", Path.Combine(CaseFolder(name), "table.csv"), "--id", table)).Expect(0);
        }

        return (await _product.RunAsync("run", Path.Combine(CaseFolder(name), "sweep.yaml"), "--json", "--slots", "1")).Expect(exit).Json;
    }

    private async Task<JsonNode> CompareAsync(params string[] arguments) =>
        (await _product.RunAsync(["compare", .. arguments, "--json"])).Expect(0).Json["pairs"].AsArray().Single();
}
