using System.Diagnostics;
using SpdBench.Harness;

namespace SpdBench.Benchmarks.Cluster;

/// <summary>
/// One real slot whose checkpoints take about 200 MB: with the server up, away, and behind a slow link at SIGTERM.
/// </summary>
internal static class LargeCheckpoints
{
    private const string Sweep = """
        datasets: [{source: synthetic/erp, generator: {samples: 40, channels: 4, times: 32}}]
        protocol: {kind: holdout, test: 0.25}
        seeds: [0]
        configs: [pipeline: [cnn: {hidden: 4096, epochs: 10000}]]
        """;

    public static async Task RunAsync()
    {
        await using var postgres = await LocalPostgres.CreateAsync(durable: true);
        using var product = new Product();
        var port = $"{LocalPostgres.FreePort()}";
        string[] serve = ["--slots", "0", "--database", postgres.Connection, "--files", "store", "--gateway-port", port];
        var server = await product.ServeAsync(serve);
        using var link = new PortForward(server.Gateway);
        var worker = product.StartWorker("worker", link.Address, "--checkpoint-every", "10s", "--cache-size", "100MB");
        var id = await server.SubmitAsync(Sweep);
        async Task<string?> LatestAsync() =>
            await Postgres.ExecuteAsync(postgres.Connection, "SELECT checkpoint FROM runs") as string;
        async Task NextCheckpointAsync()
        {
            var before = await LatestAsync();
            await Eventually.TrueAsync(async () => await LatestAsync() != before, () => $"a checkpoint: {worker}", 600);
        }

        double Megabytes(string folder) => Measure.BytesIn(Path.Combine(product.Folder, folder)) / 1e6;

        var wal = await Measure.WalBytesAsync(postgres);
        await NextCheckpointAsync();
        await NextCheckpointAsync();
        wal = await Measure.WalBytesAsync(postgres) - wal;
        Console.WriteLine($"server up: {link.Sent / 1e6:0} MB sent, {wal / 1e3:0} kB of WAL");

        server.Process.Dispose();
        var most = 0.0;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 100; await Task.Delay(100))
        {
            most = Math.Max(most, Megabytes("worker"));
        }

        server = await product.ServeAsync(serve);
        Console.WriteLine($"server away for 100 s: at most {most:0} MB on the worker");
        Console.WriteLine(
            $"a checkpoint arrives {await Measure.SecondsAsync(NextCheckpointAsync):0} s after it is back");

        // Two uploads would not fit into the grace period at this rate.
        link.BytesPerSecond = 14e6;
        var sent = link.Sent;
        await Eventually.TrueAsync(() => Task.FromResult(link.Sent > sent + 2e6), () => "an upload to begin", 600);
        var outdated = await LatestAsync();
        sent = link.Sent;
        worker.Signal("TERM");
        var seconds = await Measure.SecondsAsync(() => worker.FinishAsync());
        var error = await Postgres.ExecuteAsync(
            postgres.Connection, "SELECT error FROM attempts ORDER BY number DESC") as string;
        var outcome = error
            ?? (await LatestAsync() == outdated ? "no checkpoint arrived" : "its last checkpoint arrived");
        Console.WriteLine(
            $"SIGTERM early in an upload at 14 MB/s: gone after {seconds:0.0} s and {(link.Sent - sent) / 1e6:0} MB; "
            + $"{outcome}; "
            + $"{Megabytes("worker"):0} MB left on it");

        await server.PostAsync($"sweeps/{id}/cancel");
        await Task.Delay(TimeSpan.FromSeconds(3));
        var cancelled = Megabytes("store");
        await server.PostAsync("gc");
        Console.WriteLine($"in the store after cancel: {cancelled:0} MB; after gc: {Megabytes("store"):0} MB");
    }
}
