namespace SpdBench.EndToEnd.Tests;

public sealed class WorkerTests(Postgres postgres) : IDisposable
{
    private readonly Product _product = new();

    public void Dispose() => _product.Dispose();

    [Fact]
    public async Task Training_moves_from_a_stopped_worker_to_another_and_ends_with_the_same_bits()
    {
        var network = Samples.Net("long", 5000);
        var server = await _product.ServeAsync("--slots", "0", "--database", await postgres.NewDatabaseAsync());
        var id = await server.SubmitAsync(network, 1);
        Assert.Contains("No worker is connected", (string)(await server.GetAsync($"sweeps/{id}"))["stalled"]);

        var first = _product.StartWorker("first", server.Gateway);
        await WhileTrainingAsync(server, id, first, () => first.Signal("TERM"));
        (await first.FinishAsync()).Expect(0);
        Assert.Equal(1, (int)(await server.GetAsync($"sweeps/{id}"))["queued"]);
        await Eventually.TrueAsync(
            async () => (await server.GetAsync("workers"))["items"].AsArray().Count == 0,
            () => "the stopped worker to leave the list");

        _product.StartWorker("second", server.Gateway);
        var undisturbed = _product.RunAsync("run", _product.Sweep(network), "--json", "--home", "alone", "--slots", "1");
        var report = await server.FinishAsync(id);
        Assert.Equal(["handed_back", "succeeded"], await server.EndingsAsync(report["runs"][0]));
        Assert.Contains("Resumed from a checkpoint", (await server.GetAsync($"runs/{report["runs"][0]["id"]}"))["detail"]["log"].ToJsonString());
        Assert.Equal((await undisturbed).Expect(0).Json.Results(), report.Results());
    }

    [Fact]
    public async Task A_crash_costs_one_attempt_and_a_cancel_frees_the_slots()
    {
        var server = await _product.ServeAsync("--slots", "0");
        var worker = _product.StartWorker("worker", server.Gateway, "--slots", "2");
        var id = await server.SubmitAsync(Samples.Endless, 2);
        await Eventually.TrueAsync(async () => (await server.GetAsync("workers"))["items"].AsArray().SelectMany(item => item["runs"].AsArray()).Count(run => (double)run["progress"] > 0) == 2, () => "both runs to train");

        ChildProcess.Signal(worker.Children[0], "KILL");
        await Eventually.TrueAsync(async () => (await server.GetAsync($"sweeps/{id}/report")).Runs().Sum(run => (int)run["attempts"]) == 3, () => "another attempt");
        var endings = await Task.WhenAll((await server.GetAsync($"sweeps/{id}/report")).Runs().OrderBy(run => (int)run["attempts"]).Select(server.EndingsAsync));
        Assert.Equal([[null], ["crashed", null]], endings);

        var gpu = await server.SubmitAsync("{pipeline: [dummy]}", 1, "resources: {device: cuda}");
        Assert.Contains("they need a cuda device", (string)(await server.GetAsync($"sweeps/{gpu}"))["stalled"]);

        var next = await server.SubmitAsync("{pipeline: [mdm]}", 2);
        (await _product.RunAsync("cancel", id)).Expect(0);
        Assert.All((await server.FinishAsync(next)).Runs(), run => Assert.Equal("succeeded", (string)run["state"]));
    }

    [Fact]
    public async Task A_worker_derives_once_keeps_to_its_cache_size_and_refuses_damaged_data()
    {
        var server = await _product.ServeAsync("--slots", "0");
        string[] Cached(string kind) => [.. Directory.GetFiles(Path.Combine(_product.Folder, "worker", "cache", "worker", kind)).Where(path => !Path.HasExtension(path))];
        Task<string> SubmitAsync(int seed) => server.SubmitAsync(Samples.Text(
            $"source: synthetic/erp, generator: {{seed: {seed}, samples: 40, channels: 4, times: 256}}", "{pipeline: [covariances, mdm]}, {pipeline: [covariances, tangent_space, lda]}", 2));

        var damaged = await server.SubmitAsync(Samples.Text("source: synthetic/spd", "{pipeline: [mdm]}"));
        await File.AppendAllTextAsync(Directory.GetFiles(Path.Combine(_product.Home, "data")).Single(), "x");
        _product.StartWorker("worker", server.Gateway, "--slots", "2", "--cache-size", "500kB");
        Assert.All((await server.FinishAsync(damaged)).Runs(), run => Assert.Contains("SHA-256", (string)run["error"]));

        await server.FinishAsync(await SubmitAsync(1));
        Assert.Single(Cached("derived"));
        var first = Assert.Single(Cached("fetched"));
        await server.FinishAsync(await SubmitAsync(2));
        Assert.NotEqual(first, Assert.Single(Cached("fetched")));
    }

    [Fact]
    public async Task A_result_outlives_both_its_server_and_its_worker()
    {
        string[] serve = ["--slots", "0", "--gateway-port", $"{LocalPostgres.FreePort()}"];
        var server = await _product.ServeAsync(serve);
        var worker = _product.StartWorker("worker", server.Gateway);
        var id = await server.SubmitAsync(Samples.Net("long", 5000), 1);
        await WhileTrainingAsync(server, id, worker, () => server.Process.Signal("KILL"));

        var outbox = Path.Combine(_product.Folder, "worker", "outbox");
        bool IsWritten() => Directory.Exists(outbox)
            && Directory.GetFiles(outbox, "*.json", SearchOption.AllDirectories) is [var file]
            && IsWhole(file);
        await Eventually.TrueAsync(() => Task.FromResult(IsWritten()), () => $"the result on disk: {worker}");
        worker.Signal("KILL");

        _product.StartWorker("worker", server.Gateway);
        server = await _product.ServeAsync(serve);
        Assert.Equal(["succeeded"], await server.EndingsAsync((await server.FinishAsync(id))["runs"][0]));
    }

    [Fact]
    public async Task A_dump_restores_results_data_and_unfinished_work_on_a_new_server()
    {
        Assert.SkipWhen(LocalPostgres.Programs is null, "Needs pg_dump and pg_restore.");
        await using var cluster = await LocalPostgres.CreateAsync(durable: false);
        var server = await _product.ServeAsync("--slots", "1", "--database", cluster.Connection);
        var done = await server.SubmitAsync("{pipeline: [mdm]}", 3);
        var before = await server.FinishAsync(done);
        var waiting = await server.SubmitAsync("{pipeline: [tangent_space, lda]}", 2, "resources: {memory: 900TB}");

        var (url, dump) = ($"postgresql://postgres@127.0.0.1:{cluster.Port}", Path.Combine(_product.Folder, "spdbench.dump"));
        (await ChildProcess.RunAsync(Path.Combine(LocalPostgres.Programs, "pg_dump"), "--format=custom", "--exclude-table-data=silos", $"--file={dump}", $"{url}/postgres")).Expect(0);
        await Postgres.ExecuteAsync(cluster.Connection, "CREATE DATABASE restored");
        (await ChildProcess.RunAsync(Path.Combine(LocalPostgres.Programs, "pg_restore"), "--no-owner", $"--dbname={url}/restored", dump)).Expect(0);

        var restored = await _product.ServeAsync("--slots", "1", "--memory", "1000TB", "--home", "new", "--database", $"{url}/restored");
        Assert.Equal(before.ToJsonString(), (await restored.GetAsync($"sweeps/{done}/report")).ToJsonString());
        Assert.All((await restored.FinishAsync(waiting)).Runs(), run => Assert.Equal("succeeded", (string)run["state"]));
    }

    private static bool IsWhole(string jsonFile)
    {
        try
        {
            return System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(jsonFile)) is not null;
        }
        catch (Exception error) when (error is IOException or System.Text.Json.JsonException)
        {
            return false;
        }
    }

    /// <summary>Does something in the middle of a run. The slot runs only in short turns until a heartbeat shows progress, so that it cannot finish first.</summary>
    private static async Task WhileTrainingAsync(Server server, string id, ChildProcess worker, Action act)
    {
        await worker.LineAfterAsync("Connected");
        var slot = worker.Children.Single();
        await Eventually.TrueAsync(
            async () =>
            {
                ChildProcess.Signal(slot, "CONT");
                Thread.Sleep(20);
                ChildProcess.Signal(slot, "STOP");
                await Task.Delay(50);
                return (double)(await server.GetAsync($"sweeps/{id}"))["progress"] > 0;
            },
            () => $"training to begin: {worker}");
        act();
        ChildProcess.Signal(slot, "CONT");
    }
}
