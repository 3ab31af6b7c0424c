using SpdBench.Harness;

namespace SpdBench.Benchmarks.Cluster;

/// <summary>What slots that wait cost the server, beside a sweep that none of them can take.</summary>
internal static class IdleSlots
{
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan Span = TimeSpan.FromSeconds(20);

    public static async Task RunAsync()
    {
        await using var postgres = await LocalPostgres.CreateAsync(durable: true);
        using var product = new Product();
        var server = await product.ServeAsync("--slots", "0", "--database", postgres.Connection);
        await new TrivialSweeps(server).SubmitAsync(100, "resources: {device: cuda}");
        using var simulated = await SimulatedWorkers.ConnectAsync(server.Gateway);

        // A real worker's idle slots take turns to ask. If all ask at once, that shows the scheduler's own cost.
        (int Workers, int Slots, int Asking)[] fleets = [(50, 100, 100), (50, 50, 50), (50, 100, 1), (625, 8, 1)];
        foreach (var (workers, slots, asking) in fleets)
        {
            var waiting = simulated.WaitAsync(workers, slots, asking, Settling + Span);
            await Task.Delay(Settling);
            var before = Measure.CpuSeconds(server.Process.Id);
            var seconds = await Measure.SecondsAsync(() => Task.Delay(Span));
            var share = (Measure.CpuSeconds(server.Process.Id) - before) / seconds;
            Console.WriteLine(
                $"{workers} workers of {slots} idle slots, {asking} of which ask at a time: {share:P1} of a core");
            await waiting;
        }
    }
}
