namespace SpdBench.EndToEnd.Tests;

public sealed class ReproduceTests : IDisposable
{
    private const string Recipe = """
        datasets: [{name: small, files: data.npz, expect: {shape: [6, 6], samples: 80}}]
        protocol: {kind: holdout, test: 0.4}
        seeds: [3, 4]
        scoring: {metric: batch_accuracy, epoch: best_of_last_10, source: their script}
        configs:
          - {name: Net, pipeline: [shrinkage, spdnet: {dims: [6, 4], epochs: 14, batch_size: 10, lr: 0.2}]}
          - {name: MDM, pipeline: [mdm]}
        """;

    private readonly Product _product = new();

    public void Dispose() => _product.Dispose();

    [Fact]
    public async Task A_users_recipe_is_run_by_one_command_and_scored_both_ways()
    {
        await AddAsync();

        var report = (await _product.RunAsync("reproduce", "mine", "--data", "copy", "--seeds", "4", "--json")).Expect(0).Json;
        var printed = (await _product.RunAsync("reproduce", "mine", "--data", "copy", "--method", "net", "--print")).Expect(0).Output;
        var again = (await _product.RunAsync("run", _product.Write("elsewhere/sweep.yaml", printed), "--json")).Expect(0).Json;

        var net = report["rows"][0];
        Assert.Equal([3, 4, 5, 6], report.Runs().Select(run => (int)run["seed"]).Distinct());
        Assert.Equal("the best test batch_accuracy of the last ten epochs, as in their script", (string)net["as_published"]["how"]);
        Assert.InRange((double)net["as_published"]["selection"], 1e-6, 0.5);
        Assert.Equal((double)net["mean"] + (double)net["as_published"]["selection"], (double)net["as_published"]["mean"], 1e-12);
        Assert.Equal((double)net["mean"] - 0.7, (double)net["difference"], 1e-12);
        Assert.Null(report["rows"][1]["as_published"]);
        Assert.Equal([true, true], again.Runs().Select(run => (bool)run["reused"]));
    }

    [Fact]
    public async Task On_a_server_a_recipe_is_replaced_only_when_asked_and_outlives_its_table()
    {
        await _product.ServeAsync("--slots", "0");
        await AddAsync();
        var other = _product.Write("other.yaml", Recipe.Replace("epochs: 14", "epochs: 15"));

        Assert.Contains("different recipe", (await _product.RunAsync("papers", "recipe", "mine", other)).Expect(2).Errors);
        Assert.Contains("unknown data set of liebn-2024", (await _product.RunAsync("papers", "recipe", "liebn-2024", other)).Expect(2).Errors);
        (await _product.RunAsync("papers", "recipe", "mine", other, "--replace")).Expect(0);
        (await _product.RunAsync("papers", "add", "table.csv", "--id", "mine", "--n", "7", "--replace")).Expect(0);

        Assert.Contains("epochs: 15", (await _product.RunAsync("reproduce", "mine", "--print")).Expect(0).Output);
    }

    [Theory]
    [InlineData("reproduce liebn", "did you mean 'liebn-2024'?")]
    [InlineData("reproduce liebn-2024 --dataset FPHA", "--data")]
    [InlineData("reproduce liebn-2024 --dataset FPHA --data .", "does not hold FPHA")]
    [InlineData("reproduce liebn-2024 --data .", "Say which with --dataset: Radar, HDM05, FPHA")]
    [InlineData("reproduce spdtransnet-2024 --method DeepSleepNet", "unknown method with a recipe")]
    public async Task What_cannot_be_run_is_refused_with_the_cure(string command, string expected) =>
        Assert.Contains(expected, (await _product.RunAsync(command.Split(' '))).Expect(2).Errors);

    [Fact]
    public async Task The_built_in_recipe_knows_the_real_copy_of_its_data()
    {
        var run = await _product.RunAsync("reproduce", "liebn-2024", "--data", Repository.Shared("data/fpha"), "--method", "SPDNet", "--seeds", "1", "--json");

        var report = run.Expect(0).Json;
        var row = report["rows"].AsArray().Single();
        Assert.Empty(row["caveats"].AsArray());
        Assert.InRange((double)row["mean"], 0.82, 0.88);
        Assert.InRange((double)row["as_published"]["selection"], -0.005, 0.04);
        Assert.StartsWith("3 of the 574 test samples have a duplicate", (string)report["checks"][0]["message"]);
    }

    private async Task AddAsync()
    {
        await File.WriteAllBytesAsync(_product.Write("copy/data.npz", ""), Samples.Npz());
        _product.Write("table.csv", "method,small\nNet,70 ± 5\nMDM,75 ± 5\n");
        (await _product.RunAsync("papers", "add", "table.csv", "--id", "mine", "--n", "5", "--recipe", _product.Write("recipe.yaml", Recipe))).Expect(0);
    }
}
