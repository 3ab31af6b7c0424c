namespace SpdBench.EndToEnd.Tests;

public sealed class RunTests : IDisposable
{
    private readonly Product _product = new();

    public void Dispose() => _product.Dispose();

    [Fact]
    public async Task A_sweep_gives_the_report_of_the_contract_and_is_never_computed_twice()
    {
        var sweep = _product.Sweep($"{Samples.Net("net", 5)}, {{name: 'MDM-{{mdm.metric}}', pipeline: [mdm], grid: {{mdm.metric: [riemann, logeuclid]}}}}", seeds: 3);
        Assert.Equal(9, (int)(await _product.RunAsync("run", sweep, "--dry-run", "--json")).Expect(0).Json["runs"]);
        var first = (await _product.RunAsync("run", sweep, "--json", "--slots", "2")).Expect(0).Json;

        Assert.Equal("completed", (string)first["state"]);
        Assert.Equal(["net", "net", "MDM-riemann", "MDM-riemann", "MDM-logeuclid", "MDM-logeuclid"], first["rows"].AsArray().Select(row => (string)row["config"]));
        var row = first["rows"][0];
        var scores = first.Runs().Where(run => (string)run["config"] == "net").Select(run => (double)run["metrics"]["accuracy"]).ToList();
        Assert.Equal(("small", 80, "accuracy", 3, 0, scores.Max()), ((string)row["dataset"], (int)row["samples"], (string)row["metric"], (int)row["n"], (int)row["failed"], (double)row["max"]));
        Assert.Equal(scores.Average(), (double)row["mean"], 1e-12);
        Assert.Equal(Math.Sqrt(scores.Sum(score => Math.Pow(score - scores.Average(), 2)) / 2), (double)row["std"], 1e-12);
        Assert.All(first.Runs(), run => Assert.Equal((false, 1), ((bool)run["reused"], (int)run["attempts"])));

        var again = (await _product.RunAsync("run", sweep, "--json")).Expect(0).Json;
        Assert.Equal((string)first["id"], (string)again["id"]);
        Assert.All(again.Runs(), run => Assert.Equal((true, 1), ((bool)run["reused"], (int)run["attempts"])));

        var elsewhere = (await _product.RunAsync("run", sweep, "--json", "--slots", "1", "--home", "other")).Expect(0).Json;
        Assert.Equal(first.Results(), elsewhere.Results());
    }

    [Fact]
    public async Task Bad_input_ends_with_code_2_and_says_where_and_why()
    {
        (string[] Arguments, string Expected)[] cases =
        [
            (["run", _product.Sweep("{pipeline: [mdn]}")], "sweep.yaml, line 7: unknown step 'mdn'; did you mean 'mdm'?"),
            (["run", _product.Sweep("{pipeline: [mdm]}", more: "resources: {memory: 900TB}", file: "huge.yaml")], "GB of memory"),
            (["run", _product.Sweep("{pipeline: [mdm]}", file: "fine.yaml"), "--device", "cuda:0"], "CUDA"),
            (["run", "fine.yaml", "--slots", "0"], "--slots must be from 1"),
            (["run", "absent.yaml"], "absent.yaml: there is no such file"),
            (["cancel", "nothing"], "There is no sweep 'nothing'"),
            (["status", "--home", ""], "'--home' is empty"),
            (["serve", "--slots", "0", "--urls", "http://localhost:0"], "cannot serve http://localhost:0"),
            (["rnu"], "--help"),
        ];
        foreach (var (arguments, expected) in cases)
        {
            var result = (await _product.RunAsync(arguments)).Expect(2);
            Assert.Contains(expected, result.Errors);
            Assert.Empty(result.Output);
        }
    }

    [Fact]
    public async Task A_breakdown_and_a_time_limit_each_fail_their_run_alone()
    {
        var sweep = _product.Sweep($"{{name: broken, pipeline: [{Samples.Network}5, lr: 1e300}}]}}, {Samples.Endless}, {{name: fine, pipeline: [mdm]}}", more: "time_limit: 10s");
        var report = (await _product.RunAsync("run", sweep, "--json", "--slots", "2")).Expect(1).Json;

        Assert.Equal([("failed", 1), ("failed", 1), ("succeeded", 1)], report.Runs().Select(run => ((string)run["state"], (int)run["attempts"])));
        Assert.Contains("finite", (string)report["runs"][0]["error"]);
        Assert.Contains("time limit of 10 s", (string)report["runs"][1]["error"]);
        Assert.Equal((null, 0, 1), ((double?)report["rows"][0]["mean"], (int)report["rows"][0]["n"], (int)report["rows"][0]["failed"]));
    }

    [Theory]
    [InlineData("KILL")]
    [InlineData("TERM")]
    public async Task A_command_that_is_stopped_goes_on_where_it_was(string signal)
    {
        var sweep = _product.Sweep($"{{name: quick, pipeline: [mdm]}}, {Samples.Endless}");
        var first = _product.Start("run", sweep, "--slots", "1");
        await UntilAsync(status => (int)status["succeeded"] == 1 && (int)status["running"] == 1);
        var slot = first.Children.Single();
        first.Signal(signal);
        (await first.FinishAsync()).Expect(signal == "KILL" ? 137 : 130);
        await Eventually.TrueAsync(() => Task.FromResult(ChildProcess.StatusOf(slot, "VmRSS") is null), () => "the slot to end with its worker");

        var second = _product.Start("run", sweep, "--json", "--slots", "1");
        await Eventually.TrueAsync(async () => (int)(await _product.RunAsync("report", "--json")).Json["runs"][1]["attempts"] == 2, () => $"a second attempt: {second}");
        await _product.RunAsync("cancel", await UntilAsync(_ => true));
        var report = (await second.FinishAsync()).Expect(1).Json;
        Assert.Equal([("succeeded", true, 1), ("cancelled", false, 2)], report.Runs().Select(run => ((string)run["state"], (bool)run["reused"], (int)run["attempts"])));
    }

    [Fact]
    public async Task Two_commands_on_one_home_both_finish()
    {
        var sweeps = new[] { _product.Sweep(Samples.Net("a", 20), 4, file: "a.yaml"), _product.Sweep(Samples.Net("b", 21), 4, file: "b.yaml") };
        var results = await Task.WhenAll(sweeps.Select(sweep => _product.RunAsync("run", sweep, "--json", "--slots", "1")));
        Assert.All(results.SelectMany(result => result.Expect(0).Json.Runs()), run => Assert.Equal(1, (int)run["attempts"]));
    }

    private async Task<string> UntilAsync(Func<System.Text.Json.Nodes.JsonNode, bool> condition)
    {
        System.Text.Json.Nodes.JsonNode status = null;
        await Eventually.TrueAsync(async () => (status = (await _product.RunAsync("status", "--json")).Json["sweeps"].AsArray().FirstOrDefault()) is not null && condition(status), () => $"a change from {status}");
        return (string)status["id"];
    }
}
