using System.Diagnostics;

namespace SpdBench.EndToEnd.Tests;

/// <summary>
/// PostgreSQL, S3, two servers and three workers, and every kind of loss in the course of one sweep. Its seeds are
/// submitted a fifth at a time, so that each fault finds work under way however fast the machine is.
/// A new search begins with each fifth.
/// With SPDBENCH_FAULT_TEST=full it has 1000 runs and the default lease. Without an S3 server, files go to PostgreSQL.
/// </summary>
public sealed class FaultTests(ITestOutputHelper log) : IDisposable
{
    private static readonly bool Full = Environment.GetEnvironmentVariable("SPDBENCH_FAULT_TEST") == "full";
    private static readonly int Runs = Full ? 1000 : 300;
    private static readonly string Network = Samples.Net("net", 150);

    /// <summary>The attempts at runs that belong to no search.</summary>
    private const string Plain = "(SELECT * FROM attempts WHERE run_id IN (SELECT run_id FROM sweep_runs WHERE search_id IS NULL)) plain";

    private readonly List<string> _searches = [];
    private readonly Product _product = new();
    private readonly int[] _ports = [.. Enumerable.Range(0, 4).Select(_ => LocalPostgres.FreePort())];
    private readonly LocalS3 _s3 = LocalS3.IsInstalled ? new(checksSignatures: true) : null;
    private LocalPostgres _postgres;
    private string _sweep;
    private string _searchSweep;
    private int _submitted;

    public void Dispose()
    {
        _product.Dispose();
        _s3?.Dispose();
    }

    [Fact]
    public async Task Every_run_ends_with_one_result_and_it_is_that_of_an_undisturbed_sweep()
    {
        Assert.SkipWhen(LocalPostgres.Programs is null, "Needs PostgreSQL's server programs, to crash and restart a server of its own.");
        await using var postgres = _postgres = await LocalPostgres.CreateAsync(durable: false);
        _s3?.Serve(_product);
        await (_s3?.StartAsync() ?? Task.CompletedTask);
        var servers = await Task.WhenAll(ServeAsync(0), ServeAsync(1));
        var workers = Enumerable.Range(0, 3).Select(index => StartWorker($"worker{index}")).ToArray();
        await Eventually.TrueAsync(async () => (int)(await servers[0].GetAsync("workers"))["total"] == 3, () => "three workers");

        await SubmitMoreAsync(servers[0]);
        await LoseAsync(workers[0], "worker0", "KILL");
        StartWorker("replacement");

        // Runs go on without their checkpoints, but a promoted trial that has one would wait for it.
        await servers[0].FinishAsync(_searchSweep);
        _s3?.Kill();
        await SubmitMoreAsync(servers[0]);
        await LoseAsync(workers[1], "worker1", "STOP");
        workers[1].Signal("CONT");
        await RestartS3Async(servers[0], workers[2]);

        await SubmitMoreAsync(servers[0]);
        await postgres.CrashAsync();
        await Task.Delay(TimeSpan.FromSeconds(Full ? 30 : 2));
        await postgres.StartAsync();
        await RecoverAsync("PostgreSQL is restarted");
        foreach (var server in servers)
        {
            await Eventually.TrueAsync(async () => (await server.Http.GetAsync("/readyz")).IsSuccessStatusCode, () => $"a server to find its database again: {server.Process}");
        }

        var scheduling = (await servers[0].Http.GetStringAsync("/metrics")).Contains("spdbench_attempts_total") ? 0 : 1;
        await SubmitMoreAsync(servers[0]);
        servers[scheduling].Process.Signal("KILL");
        await RecoverAsync("the scheduler's server is killed");

        await SubmitMoreAsync(servers[1 - scheduling]);
        servers[1 - scheduling].Process.Signal("KILL");
        var restarting = Task.WhenAll(ServeAsync(0), ServeAsync(1));
        await RecoverAsync("both servers are restarted");
        servers = await restarting;

        var report = await servers[0].FinishAsync(_sweep, 600);
        var undisturbed = (await _product.Start("run", _product.Sweep(Network, Runs), "--json", "--home", "alone").FinishAsync(600)).Expect(0).Json;
        Assert.Equal(undisturbed.Results(), report.Results());

        var searched = await servers[0].FinishAsync(_searchSweep, 600);
        var calm = (await _product.Start("run", _product.Sweep(string.Join(", ", _searches)), "--json", "--home", "alone").FinishAsync(600)).Expect(0).Json;
        Assert.Equal(calm["searches"].ToJsonString(), searched["searches"].ToJsonString());
        Assert.Equal(calm.Results(), searched.Results());

        var all = Runs + (int)(await servers[0].GetAsync($"sweeps/{_searchSweep}"))["succeeded"];
        Assert.Equal($"{all} {all} 0", await Postgres.ExecuteAsync(
            postgres.Connection,
            "SELECT concat_ws(' ', count(*) FILTER (WHERE ending = 0), count(DISTINCT run_id) FILTER (WHERE ending = 0), count(*) FILTER (WHERE ending IS NULL)) FROM attempts"));
    }

    private Task<Server> ServeAsync(int index) => _product.ServeAsync(
    [
        "--slots", "0", "--home", $"server{index}", "--database", _postgres.Connection,
        "--silo-port", $"{_ports[index]}", "--gateway-port", $"{_ports[2 + index]}",
        .. Full ? [] : new[] { "--lease-seconds", "8" },
        .. _s3 is null ? [] : new[] { "--files", $"s3://{LocalS3.Bucket}/faults" },
    ]);

    private ChildProcess StartWorker(string name) =>
        _product.StartWorker(name, $"127.0.0.1:{_ports[2]},127.0.0.1:{_ports[3]}", "--checkpoint-every", "0.02s");

    /// <summary>Keeps every worker at a long run, whose checkpoints must get through once S3 is back.</summary>
    private async Task RestartS3Async(Server server, ChildProcess worker)
    {
        if (_s3 is null)
        {
            return;
        }

        var endless = await server.SubmitAsync(Samples.Endless, 3, "priority: 1");
        var saved = $"count(checkpoint) FROM runs JOIN sweep_runs ON run_id = id WHERE sweep_id = '{endless}'";
        await server.UntilAsync(endless, "running", 3);
        await Eventually.TrueAsync(() => Task.FromResult(worker.Errors.Contains("The file store does not answer")), () => $"a complaint: {worker}");
        Assert.True(await HoldsAsync($"0 = {saved}"));

        await _s3.StartAsync();
        await TimeAsync("checkpoints are stored after S3 is restarted", () => Eventually.TrueAsync(() => HoldsAsync($"3 = {saved}"), () => $"checkpoints: {worker}"));
        await server.PostAsync($"sweeps/{endless}/cancel");
        (await server.Http.DeleteAsync($"sweeps/{endless}")).EnsureSuccessStatusCode();
    }

    private async Task<bool> HoldsAsync(string condition) => (bool)await Postgres.ExecuteAsync(_postgres.Connection, $"SELECT {condition}");

    /// <summary>Once all runs so far have a result, submits the sweep again with more seeds, and waits until those are under way.</summary>
    private async Task SubmitMoreAsync(Server server)
    {
        await Eventually.TrueAsync(() => HoldsAsync($"count(*) = {_submitted} FROM {Plain} WHERE ending = 0"), () => $"{_submitted} results: {server.Process}");
        var before = _submitted;
        _sweep = await server.SubmitAsync(Network, _submitted += Runs / 5);
        await Eventually.TrueAsync(() => HoldsAsync($"count(*) > {before} FROM {Plain} WHERE ending = 0"), () => $"a new result: {server.Process}");
        await BeginSearchAsync(server);
    }

    /// <summary>Submits the searches so far and one more, and waits until that has trials.</summary>
    private async Task BeginSearchAsync(Server server)
    {
        _searches.Add($$"""
            {name: search {{_searches.Count}}, pipeline: [{{Samples.Network}}90}], search: {space: {spdnet.lr: {log: [1e-4, 0.1]} },
              seed: {{_searches.Count}}, trials: 14, parallel: 2, halving: {resource: spdnet.epochs, min: 10} } }
            """.ReplaceLineEndings(" "));
        _searchSweep = await server.SubmitAsync(string.Join(", ", _searches), seeds: 1);
        var begun = $"count(*) > 0 FROM sweep_runs WHERE search_id = '{_searchSweep}-{_searches.Count - 1}' AND trial IS NOT NULL";
        await Eventually.TrueAsync(() => HoldsAsync(begun), () => $"a search to begin: {server.Process}");
    }

    /// <summary>Waits for the result of a run that was leased after now; or for all, if the workers had the rest in hand.</summary>
    private Task RecoverAsync(string after)
    {
        var condition = $"max(started_at) > '{DateTime.UtcNow:O}' OR count(*) = {_submitted} FROM {Plain} WHERE ending = 0";
        return TimeAsync($"work goes on after {after}", () => Eventually.TrueAsync(() => HoldsAsync(condition), () => $"work to go on after {after}"));
    }

    /// <summary>Silences a worker while it holds a lease, and waits for that to expire.</summary>
    private async Task LoseAsync(ChildProcess worker, string name, string signal)
    {
        var leased = $"count(*) > 0 FROM attempts WHERE worker = '{name}' AND ending IS NULL";
        await Eventually.TrueAsync(
            async () =>
            {
                worker.Signal("CONT");
                await Task.Delay(30);
                worker.Signal("STOP");
                await Task.Delay(100);
                return await HoldsAsync(leased);
            },
            () => $"{name} to hold a lease");
        worker.Signal(signal);
        await TimeAsync($"runs are queued again after {signal}", () => Eventually.TrueAsync(async () => !await HoldsAsync(leased), () => $"{name}'s leases to expire"));
    }

    private async Task TimeAsync(string what, Func<Task> wait)
    {
        var clock = Stopwatch.StartNew();
        await wait();
        log.WriteLine($"{clock.Elapsed.TotalSeconds,5:0.0} s until {what}");
    }
}
