using System.Net;
using System.Security.Cryptography;

namespace SpdBench.EndToEnd.Tests;

/// <summary>Files, awkward networks and housekeeping, with real servers and workers.</summary>
public sealed class OperationsTests : IDisposable
{
    /// <summary>One run, whose predictions take about 400 kB packed.</summary>
    private const string ManyPredictions = """
        name: Large
        datasets: [{name: many, source: synthetic/spd, generator: {samples: 8000, classes: 8, channels: 3}}]
        protocol: {kind: holdout, test: 0.5}
        seeds: [0]
        configs: [pipeline: [mdm]]
        """;

    private readonly Product _product = new();

    public void Dispose() => _product.Dispose();

    [Fact]
    public async Task A_large_result_comes_through_a_port_forward_that_breaks_and_all_of_it_can_be_deleted()
    {
        (await _product.RunAsync("certificates", "ours")).Expect(0);
        var server = await _product.ServeAsync(
            "--slots", "0", "--files", "store", "--certificates", "ours", "--advertise", "127.0.0.2");
        int StoredFiles() => Directory.GetFiles(Path.Combine(_product.Folder, "store"))
            .Count(path => Path.GetFileName(path).Length == 64);
        using var forward = new PortForward(server.Gateway.Replace("127.0.0.2", "127.0.0.1")) { BreakAt = 250_000 };
        var id = await server.SubmitAsync(ManyPredictions);
        var worker = _product.StartWorker("worker", forward.Address, "--certificates", "ours");

        var run = (await server.FinishAsync(id))["runs"][0];
        Assert.Null(forward.BreakAt);
        Assert.Equal(["succeeded"], await server.EndingsAsync(run));
        Assert.Equal(
            4000, (await server.GetAsync($"runs/{run["id"]}"))["detail"]["predictions"]["truth"].AsArray().Count);
        Assert.Equal(2, StoredFiles());
        Assert.Matches(@"large results +1 ", (await _product.RunAsync("status")).Expect(0).Output);
        worker.Signal("TERM");

        Assert.Contains("--yes", (await _product.RunAsync("delete", id)).Expect(2).Errors);
        Assert.Equal(HttpStatusCode.Conflict, (await server.Http.DeleteAsync("datasets/many")).StatusCode);
        Assert.Equal(HttpStatusCode.Conflict, (await server.Http.DeleteAsync("papers/liebn-2024")).StatusCode);
        (await _product.RunAsync("delete", id, "--yes")).Expect(0);
        (await _product.RunAsync("datasets", "delete", "many", "--yes")).Expect(0);
        Assert.Equal(HttpStatusCode.NotFound, (await server.Http.GetAsync($"sweeps/{id}")).StatusCode);
        Assert.Equal(0, StoredFiles());
        Assert.Equal(0, (int)(await _product.RunAsync("gc", "--json")).Expect(0).Json["files"]["count"]);
        Assert.All(
            ["was submitted", "has ended", "Deleted the sweep"], line => Assert.Contains(line, server.Process.Errors));
    }

    [Fact]
    public async Task A_worker_says_why_it_cannot_connect_and_leaves_when_idle()
    {
        var server = await _product.ServeAsync("--slots", "0");
        var refused = _product.StartWorker("refused", $"127.0.0.1:{LocalPostgres.FreePort()}", "--idle-exit", "1s");
        var misled = _product.StartWorker("misled", server.Url.Authority, "--idle-exit", "1s");
        var idle = _product.StartWorker("idle", server.Gateway, "--idle-exit", "1s", "--report-busy");

        Assert.Contains("refuses the connection", (await refused.FinishAsync()).Expect(1).Errors);
        Assert.Matches("is not a gateway|is silent", (await misled.FinishAsync()).Expect(1).Errors);
        Assert.Contains("without work", (await idle.FinishAsync()).Expect(0).Errors);
    }

    [Fact]
    public async Task A_slot_that_outgrows_the_workers_memory_is_stopped_and_a_worker_stopped_at_work_says_so()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux tells a worker what its slots take.");
        var server = await _product.ServeAsync("--slots", "0");
        var worker = _product.StartWorker("worker", server.Gateway, "--memory-limit", "600MB", "--report-busy");
        var greedy = await server.SubmitAsync(Samples.Text(
            "source: synthetic/erp, generator: {samples: 40, channels: 4, times: 1024}",
            "{pipeline: [cnn: {hidden: 8192}]}"));
        var run = (await server.GetAsync($"sweeps/{greedy}/report"))["runs"][0];
        await Eventually.TrueAsync(
            async () => (await server.GetAsync($"runs/{run["id"]}"))["attempts"].ToJsonString()
                .Contains("near its limit of 600 MB"),
            () => $"the slot to be stopped: {worker}");
        await server.PostAsync($"sweeps/{greedy}/cancel");

        var modest = await server.SubmitAsync(Samples.Endless, 1);
        await server.UntilAsync(modest, status => (double)status["progress"] > 0);
        worker.Signal("TERM");
        (await worker.FinishAsync()).Expect(75);
    }

    [Fact]
    public async Task An_upload_that_breaks_off_goes_on_and_a_table_can_be_deleted()
    {
        var server = await _product.ServeAsync("--slots", "0");
        var content = Samples.Npz();
        var hash = Convert.ToHexStringLower(SHA256.HashData(content));
        Assert.Equal(HttpStatusCode.Conflict, (await server.Http.PutAsync($"datasets/{hash}?name=a&offset=9", new ByteArrayContent(content[9..]))).StatusCode);

        var sweep = _product.Write(
            "large.yaml", "{datasets: [{name: large, files: large.npz}], configs: [pipeline: [dummy]]}");
        var random = new Random(1);
        using (var writer = new Models.External.NumpyWriter(Path.Combine(_product.Folder, "large.npz")))
        {
            writer.Add("X", [200, 5000], _ => Enumerable.Range(0, 5000).Select(_ => random.NextDouble()).ToArray());
            writer.Add("y", [.. Enumerable.Range(0, 200).Select(row => row % 2)]);
        }

        using var forward = new PortForward(server.Url.Authority) { BreakAt = 6_000_000, BytesPerSecond = 8e6 };
        Assert.Contains("will go on", (await _product.RunAsync("submit", sweep, "--server", forward.Address, "--home", "client")).Expect(0).Errors);
        Assert.InRange(forward.Sent, 8_000_000, 13_000_000);

        await server.PostAsync("papers?id=mine&file_name=mine.csv", "Method,D\na,90", "text/csv");
        (await _product.RunAsync("papers", "delete", "mine", "--yes")).Expect(0);
        Assert.Equal(HttpStatusCode.NotFound, (await server.Http.GetAsync("papers/mine")).StatusCode);
    }
}
