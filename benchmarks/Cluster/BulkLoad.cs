using System.Diagnostics;
using System.Security.Cryptography;
using SpdBench.Harness;

namespace SpdBench.Benchmarks.Cluster;

/// <summary>How long a lease takes while 20 slots send checkpoints of 100 MB without a pause.</summary>
internal static class BulkLoad
{
    private const int Slots = 20;
    private const int CheckpointsEach = 4;
    private const int CheckpointBytes = 100_000_000;

    public static async Task RunAsync()
    {
        await using var postgres = await LocalPostgres.CreateAsync(durable: true);
        using var product = new Product();
        var server = await product.ServeAsync("--slots", "0", "--database", postgres.Connection, "--files", "store");
        await new TrivialSweeps(server).SubmitAsync(20_000);
        using var senders = await SimulatedWorkers.ConnectAsync(server.Gateway);
        using var asker = await SimulatedWorkers.ConnectAsync(server.Gateway);
        await asker.DispatchRateAsync(1000);
        Print("without checkpoints", await asker.LeaseTimesAsync(Task.Delay(TimeSpan.FromSeconds(10))));

        var common = RandomNumberGenerator.GetBytes(CheckpointBytes - VariedContent.OwnBytes);
        using var commonHash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        commonHash.AppendData(common);
        var wal = await Measure.WalBytesAsync(postgres);
        var clock = Stopwatch.StartNew();
        var sending = senders.SendCheckpointsAsync(Slots, CheckpointsEach, () => new VariedContent(common, commonHash));
        Print("with checkpoints", await asker.LeaseTimesAsync(sending));
        await sending;

        const double Sent = (double)Slots * CheckpointsEach * CheckpointBytes;
        wal = await Measure.WalBytesAsync(postgres) - wal;
        Console.WriteLine($"sent {Sent / 1e9:0.0} GB at {Sent / 1e6 / clock.Elapsed.TotalSeconds:0} MB/s");
        Console.WriteLine($"WAL, that of the leases included: {wal / 1e6:0.0} MB, {wal / Sent:P3} of the bytes sent");
        Console.WriteLine($"the server's peak memory: {Measure.PeakMegabytes(server.Process)} MB");
        await Task.Delay(TimeSpan.FromSeconds(5));
        Console.WriteLine($"left in the store: {Measure.BytesIn(Path.Combine(product.Folder, "store")) / 1e6:0} MB");
    }

    private static void Print(string when, List<double> milliseconds) => Console.WriteLine(
        $"{milliseconds.Count} leases {when}: median {Measure.Median(milliseconds):0.0} ms, "
        + $"99th percentile {Measure.Percentile(milliseconds, 0.99):0.0} ms, longest {milliseconds.Max():0} ms");
}
