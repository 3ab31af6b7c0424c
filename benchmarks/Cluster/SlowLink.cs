using System.Diagnostics;
using SpdBench.Harness;

namespace SpdBench.Benchmarks.Cluster;

/// <summary>A result of about 8 MB through a port forward of 2 Mbit/s, which heartbeats must share.</summary>
internal static class SlowLink
{
    private const string Sweep = """
        datasets: [{source: synthetic/spd, generator: {samples: 100000, classes: 12, channels: 3}}]
        protocol: {kind: holdout, test: 0.5}
        seeds: [0]
        configs: [pipeline: [mdm]]
        """;

    public static async Task RunAsync()
    {
        using var product = new Product();
        var server = await product.ServeAsync("--slots", "0");
        using var link = new PortForward(server.Gateway) { BytesPerSecond = 2e6 / 8 };
        var worker = product.StartWorker("worker", link.Address);
        await worker.LineAfterAsync("Connected");
        var id = await server.SubmitAsync(Sweep);

        var heard = new SortedSet<DateTime>();
        var clock = Stopwatch.StartNew();
        await Eventually.TrueAsync(
            async () =>
            {
                await Task.Delay(500);
                var workers = (await server.GetAsync("workers"))["items"]!.AsArray();
                heard.UnionWith(workers.Select(item => (DateTime)item!["last_heartbeat"]!));
                return (string?)(await server.GetAsync($"sweeps/{id}"))["state"] == "completed";
            },
            () => $"the result: {worker}",
            600);

        var gap = heard.Zip(heard.Skip(1), (earlier, later) => (later - earlier).TotalSeconds).Max();
        var run = (await server.GetAsync($"sweeps/{id}/report"))["runs"]![0]!;
        var attempts = (await server.GetAsync($"runs/{run["id"]}"))["attempts"]!.AsArray();
        Console.WriteLine($"its attempts: {string.Join(", ", attempts.Select(attempt => attempt!["ending"]))}");
        Console.WriteLine(
            $"{link.Sent / 1e6:0.0} MB in {clock.Elapsed.TotalSeconds:0} s; "
            + $"the run {run["state"]} in attempt {run["attempts"]}; "
            + $"the longest time between heartbeats, which are due every 2 s: {gap:0.0} s");
    }
}
