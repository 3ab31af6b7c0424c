using System.Text.Json.Nodes;
using SpdBench.Models.External;

namespace SpdBench.EndToEnd.Tests;

public sealed class ExternalTests : IDisposable
{
    private const string Configs = "{name: mine, pipeline: [external: {program: mine}]}, {name: built-in, pipeline: [mdm]}";

    private readonly Product _product = new();

    public void Dispose() => _product.Dispose();

    [Fact]
    public async Task A_program_is_compared_on_the_same_folds_and_runs_again_only_when_it_changes()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The stand-in program is a POSIX shell script.");
        using (var answer = new NumpyWriter(Path.Combine(_product.Folder, "answer.npz")))
        {
            answer.Add("probabilities", [20, 2], _ => new[] { 0.75, 0.25 });
        }

        _product.Write("mine.sh", "echo always the first class\ncp answer.npz \"$1/predictions.npz\"\n");
        var programs = _product.Write("programs.yaml", "mine: {command: [sh, mine.sh], files: [mine.sh]}");
        var sweep = _product.Sweep(Configs, seeds: 2);
        Assert.Contains("--programs", (await _product.RunAsync("run", sweep)).Expect(2).Errors);
        (await _product.RunAsync("run", sweep, "--programs", programs)).Expect(0);

        _product.Write("mine.sh", "echo edited\ncp answer.npz \"$1/predictions.npz\"\n");
        var report = (await _product.RunAsync("run", sweep, "--json", "--programs", programs)).Expect(0).Json;
        Assert.All(report.Runs(), run => Assert.Equal((string)run["config"] == "built-in", (bool)run["reused"]));

        var server = await _product.ServeAsync("--slots", "0");
        foreach (var runs in report.Runs().GroupBy(run => (int)run["seed"]))
        {
            var details = await Task.WhenAll(runs.Select(async run => (await server.GetAsync($"runs/{run["id"]}"))["detail"]));
            Assert.Equal(20, details[0]["predictions"]["rows"].AsArray().Count);
            Assert.True(JsonNode.DeepEquals(details[0]["predictions"]["rows"], details[1]["predictions"]["rows"]));
            Assert.Equal(details[1]["predictions"]["truth"].AsArray().Count(label => (double)label == 0) / 20.0, (double)runs.First()["metrics"]["accuracy"]);
            Assert.Contains("edited", details[0]["log"].ToJsonString());
        }
    }
}
