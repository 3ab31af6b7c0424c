// The scheduler on PostgreSQL, with real processes on loopback: dotnet run --project benchmarks/Cluster
using System.Diagnostics;
using SpdBench.Benchmarks.Cluster;
using SpdBench.Harness;

await using var postgres = await LocalPostgres.CreateAsync(durable: true);
using var product = new Product();
var server = await product.ServeAsync("--slots", "0", "--database", postgres.Connection);
var nextSeed = 0;

var worker = product.StartWorker("worker", server.Gateway, "--slots", "2");
await CompleteAsync(3000);
var seconds = await TimeAsync(() => CompleteAsync(20_000));
Console.WriteLine($"trivial runs, from submission to the last result: {20_000 / seconds:0} a second");
worker.Signal("TERM");
await worker.FinishAsync();

using var simulated = await SimulatedWorkers.ConnectAsync(server.Gateway);
var (shortQueue, longQueue) = (new List<double>(), new List<double>());
for (var round = 0; round < 4; round++)
{
    await SubmitAsync(1000);
    shortQueue.Add(await simulated.DispatchRateAsync(1000));
}

var large = "";
Console.WriteLine($"a sweep of 100,000 runs is accepted in {await TimeAsync(async () => large = await SubmitAsync(100_000)):0.0} s");
for (var round = 0; round < 5; round++)
{
    // In turns, so that a busy spell of the machine falls on both alike.
    longQueue.Add(await simulated.DispatchRateAsync(1000));
    await server.PostAsync($"sweeps/{large}/pause");
    await SubmitAsync(1000);
    shortQueue.Add(await simulated.DispatchRateAsync(1000));
    await server.PostAsync($"sweeps/{large}/resume");
}

var (few, many) = (Median(shortQueue[^5..]), Median(longQueue));
Console.WriteLine($"leases granted one at a time: {few:0} a second from a queue of 1,000, {many:0} from 100,000; ratio {many / few:0.00}");
Console.WriteLine($"500 simulated workers with runs of 2 s are busy {await simulated.BusyShareAsync(500, TimeSpan.FromSeconds(2), TimeSpan.FromSeconds(30)):P1} of the time");
await server.GetAsync($"sweeps/{large}/report");
Console.WriteLine($"the server's peak memory, a whole report of that sweep included: {ChildProcess.StatusOf(server.Process.Id, "VmHWM") / 1000} MB");

Task<string> SubmitAsync(int runs) => server.SubmitAsync($$"""
    datasets: [{source: synthetic/spd, generator: {samples: 20, classes: 2, channels: 2} }]
    seeds: {from: {{(nextSeed += runs) - runs}}, count: {{runs}} }
    configs: [pipeline: [dummy]]
    """);

async Task CompleteAsync(int runs) => await server.UntilAsync(await SubmitAsync(runs), status => (int)status["succeeded"]! == runs, 600);

static double Median(List<double> values) => values.Order().ElementAt(values.Count / 2);

static async Task<double> TimeAsync(Func<Task> work)
{
    var clock = Stopwatch.StartNew();
    await work();
    return clock.Elapsed.TotalSeconds;
}
