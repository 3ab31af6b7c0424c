// What surrounds the training in `spdbench run`: dotnet run --project benchmarks/Local
using System.Diagnostics;
using SpdBench.Harness;

using var product = new Product();
var homes = 0;
await product.RunAsync("--version");

var tiny = Sweep("tiny", 40, 6, "dims: [6, 4], epochs: 1", 0, 1);
var starts = new List<double>();
for (var round = 0; round < 5; round++)
{
    starts.Add(await TimeAsync((tiny, 2)));
}

Console.WriteLine($"one tiny run in a new home, from start to table: {starts.Order().ElementAt(2):0.00} s (median of 5)");

const string Network = "dims: [63, 33], epochs: 60, norm: lie, metric: AIM";
var whole = Sweep("whole", 800, 63, Network, 0, 12);
var one = await TimeAsync((whole, 1));
var two = await TimeAsync((whole, 2));
var apart = await TimeAsync((Sweep("first", 800, 63, Network, 0, 6), 1), (Sweep("second", 800, 63, Network, 6, 6), 1));
Console.WriteLine($"12 runs at FPHA's size take {one:0.0} s on one slot; two slots give {one / two:0.00} times the throughput, two separate commands {one / apart:0.00}");

var process = product.Start("run", Sweep("memory", 800, 63, "dims: [63, 33], epochs: 5, norm: lie, metric: AIM", 0, 100), "--slots", "1");
var megabytes = new List<long>();
while (!process.HasExited)
{
    megabytes.AddRange(process.Children.Select(slot => ChildProcess.StatusOf(slot, "VmRSS") / 1000).OfType<long>());
    await Task.Delay(100);
}

process.Expect(0);
Console.WriteLine($"a slot's peak memory in each quarter of 100 such runs: {string.Join(", ", megabytes.Chunk((megabytes.Count + 3) / 4).Select(quarter => quarter.Max()))} MB");

string Sweep(string name, int samples, int size, string network, int firstSeed, int seeds) => product.Write($"{name}.yaml", $$"""
    datasets: [{source: synthetic/spd, generator: {samples: {{samples}}, classes: 4, channels: {{size}} } }]
    seeds: {from: {{firstSeed}}, count: {{seeds}} }
    configs: [pipeline: [spdnet: { {{network}} }]]
    """);

async Task<double> TimeAsync(params (string Sweep, int Slots)[] commands)
{
    var clock = Stopwatch.StartNew();
    await Task.WhenAll(commands.Select(async command => (await product.RunAsync("run", command.Sweep, "--slots", $"{command.Slots}", "--home", $"home{homes++}")).Expect(0)));
    return clock.Elapsed.TotalSeconds;
}
