using System.Diagnostics;

namespace SpdBench.EndToEnd.Tests;

/// <summary>
/// PostgreSQL, two servers and three workers, and every kind of loss in the course of one sweep.
/// With SPDBENCH_FAULT_TEST=full it has 1000 runs and the default lease.
/// </summary>
public sealed class FaultTests(ITestOutputHelper log) : IDisposable
{
    private static readonly bool Full = Environment.GetEnvironmentVariable("SPDBENCH_FAULT_TEST") == "full";
    private static readonly int Runs = Full ? 1000 : 300;
    private static readonly string Network = Samples.Net("net", 150);

    private readonly Product _product = new();
    private readonly int[] _ports = [.. Enumerable.Range(0, 4).Select(_ => LocalPostgres.FreePort())];
    private LocalPostgres _postgres;
    private Server _paused;
    private string _sweep;

    public void Dispose() => _product.Dispose();

    [Fact]
    public async Task Every_run_ends_with_one_result_and_it_is_that_of_an_undisturbed_sweep()
    {
        Assert.SkipWhen(LocalPostgres.Programs is null, "Needs PostgreSQL's server programs, to crash and restart a server of its own.");
        await using var postgres = _postgres = await LocalPostgres.CreateAsync(durable: false);
        var servers = await Task.WhenAll(ServeAsync(0), ServeAsync(1));
        var workers = Enumerable.Range(0, 3).Select(index => StartWorker($"worker{index}")).ToArray();
        await Eventually.TrueAsync(async () => (int)(await servers[0].GetAsync("workers"))["total"] == 3, () => "three workers");
        _sweep = await servers[0].SubmitAsync(Network, Runs);

        await AdvanceAsync();
        await LoseAsync(servers[0], workers[0], "worker0", "KILL");
        StartWorker("replacement");
        await AdvanceAsync();

        await LoseAsync(servers[0], workers[1], "worker1", "STOP");
        var scheduling = (await servers[0].Http.GetStringAsync("/metrics")).Contains("spdbench_attempts_total") ? 0 : 1;
        await AdvanceAsync();
        workers[1].Signal("CONT");
        await AdvanceAsync();

        await postgres.CrashAsync();
        await Task.Delay(TimeSpan.FromSeconds(Full ? 30 : 2));
        await postgres.StartAsync();
        await TimeAsync("work goes on after PostgreSQL is restarted", AdvanceAsync);

        servers[scheduling].Process.Signal("KILL");
        await TimeAsync("work goes on after the scheduler's server is killed", AdvanceAsync);

        servers[1 - scheduling].Process.Signal("KILL");
        var restarting = Task.WhenAll(ServeAsync(0), ServeAsync(1));
        await TimeAsync("work goes on after both servers are restarted", AdvanceAsync);
        servers = await restarting;

        var report = await servers[0].FinishAsync(_sweep, 600);
        var undisturbed = (await _product.Start("run", _product.Sweep(Network, Runs), "--json", "--home", "alone").FinishAsync(600)).Expect(0).Json;
        Assert.Equal(undisturbed.Results(), report.Results());
        Assert.Equal($"{Runs} {Runs} 0", await Postgres.ExecuteAsync(
            postgres.Connection,
            "SELECT concat_ws(' ', count(*) FILTER (WHERE ending = 0), count(DISTINCT run_id) FILTER (WHERE ending = 0), count(*) FILTER (WHERE ending IS NULL)) FROM attempts"));
    }

    private Task<Server> ServeAsync(int index) => _product.ServeAsync(
        ["--slots", "0", "--home", $"server{index}", "--database", _postgres.Connection, "--silo-port", $"{_ports[index]}", "--gateway-port", $"{_ports[2 + index]}", .. Full ? [] : new[] { "--lease-seconds", "8" }]);

    private ChildProcess StartWorker(string name) => _product.StartWorker(name, $"127.0.0.1:{_ports[2]},127.0.0.1:{_ports[3]}");

    /// <summary>Lets the sweep go on until it has more new results than the workers can have had in hand.</summary>
    private async Task AdvanceAsync()
    {
        async Task<int> CountAsync() => (int)await Postgres.ExecuteAsync(_postgres.Connection, "SELECT succeeded FROM sweeps");
        var goal = await CountAsync() + 16;
        Assert.True(goal < Runs, "The sweep ended before all the faults were tried.");
        await (_paused?.PostAsync($"sweeps/{_sweep}/resume") ?? Task.CompletedTask);
        _paused = null;
        await Eventually.TrueAsync(async () => await CountAsync() >= goal, () => $"{goal} results");
    }

    /// <summary>Silences a worker while it holds a lease, and waits for that to expire. The sweep is paused meanwhile, so that it does not run out.</summary>
    private async Task LoseAsync(Server server, ChildProcess worker, string name, string signal)
    {
        async Task<bool> HoldsAsync() => (bool)await Postgres.ExecuteAsync(_postgres.Connection, $"SELECT count(*) > 0 FROM attempts WHERE worker = '{name}' AND ending IS NULL");
        await Eventually.TrueAsync(
            async () =>
            {
                worker.Signal("CONT");
                await Task.Delay(30);
                worker.Signal("STOP");
                await Task.Delay(100);
                return await HoldsAsync();
            },
            () => $"{name} to hold a lease");
        worker.Signal(signal);
        await (_paused = server).PostAsync($"sweeps/{_sweep}/pause");
        await TimeAsync($"runs are queued again after {signal}", () => Eventually.TrueAsync(async () => !await HoldsAsync(), () => $"{name}'s leases to expire"));
    }

    private async Task TimeAsync(string what, Func<Task> wait)
    {
        var clock = Stopwatch.StartNew();
        await wait();
        log.WriteLine($"{clock.Elapsed.TotalSeconds,5:0.0} s until {what}");
    }
}
