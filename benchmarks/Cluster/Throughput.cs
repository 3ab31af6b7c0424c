using SpdBench.Harness;

namespace SpdBench.Benchmarks.Cluster;

/// <summary>How fast the scheduler hands out runs.</summary>
internal static class Throughput
{
    public static async Task RunAsync()
    {
        await using var postgres = await LocalPostgres.CreateAsync(durable: true);
        using var product = new Product();
        var server = await product.ServeAsync("--slots", "0", "--database", postgres.Connection);
        var sweeps = new TrivialSweeps(server);

        var worker = product.StartWorker("worker", server.Gateway, "--slots", "2");
        await sweeps.CompleteAsync(3000);
        var seconds = await Measure.SecondsAsync(() => sweeps.CompleteAsync(20_000));
        Console.WriteLine($"trivial runs, from submission to the last result: {20_000 / seconds:0} a second");
        worker.Signal("TERM");
        await worker.FinishAsync();

        using var simulated = await SimulatedWorkers.ConnectAsync(server.Gateway);
        var (shortQueue, longQueue) = (new List<double>(), new List<double>());
        for (var round = 0; round < 4; round++)
        {
            await sweeps.SubmitAsync(1000);
            shortQueue.Add(await simulated.DispatchRateAsync(1000));
        }

        var large = "";
        seconds = await Measure.SecondsAsync(async () => large = await sweeps.SubmitAsync(100_000));
        Console.WriteLine($"a sweep of 100,000 runs is accepted in {seconds:0.0} s");
        for (var round = 0; round < 5; round++)
        {
            // In turns, so that a busy spell of the machine falls on both alike.
            longQueue.Add(await simulated.DispatchRateAsync(1000));
            await server.PostAsync($"sweeps/{large}/pause");
            await sweeps.SubmitAsync(1000);
            shortQueue.Add(await simulated.DispatchRateAsync(1000));
            await server.PostAsync($"sweeps/{large}/resume");
        }

        var (few, many) = (Measure.Median(shortQueue[^5..]), Measure.Median(longQueue));
        Console.WriteLine(
            $"leases granted one at a time: {few:0} a second from a queue of 1,000, "
            + $"{many:0} from 100,000; ratio {many / few:0.00}");
        var busy = await simulated.BusyShareAsync(500, TimeSpan.FromSeconds(2), TimeSpan.FromSeconds(30));
        Console.WriteLine($"500 simulated workers with runs of 2 s are busy {busy:P1} of the time");
        await server.GetAsync($"sweeps/{large}/report");
        var peak = Measure.PeakMegabytes(server.Process);
        Console.WriteLine($"the server's peak memory, a whole report of that sweep included: {peak} MB");
    }

    /// <summary>Trivial runs with this build and another, in turns, so that a busy spell falls on both alike.</summary>
    public static async Task CompareAsync(string otherProgram)
    {
        const int Runs = 10_000;
        await using var postgres = await LocalPostgres.CreateAsync(durable: true);
        await Postgres.ExecuteAsync(postgres.Connection, "CREATE DATABASE other");
        using var ours = new Product();
        using var theirs = new Product { Program = otherProgram };
        var builds = new[]
        {
            await Build.StartAsync(ours, postgres.Connection),
            await Build.StartAsync(theirs, postgres.Connection + ";Database=other"),
        };
        for (var round = 0; round < 5; round++)
        {
            foreach (var build in round % 2 == 0 ? builds : builds.Reverse())
            {
                var before = build.CpuSeconds;
                build.Rates.Add(Runs / await Measure.SecondsAsync(() => build.Sweeps.CompleteAsync(Runs)));
                build.Costs.Add((build.CpuSeconds - before) / Runs);
            }
        }

        foreach (var (name, build) in ((string[])["this build", otherProgram]).Zip(builds))
        {
            Console.WriteLine(
                $"{name}: "
                + $"{Measure.Median(build.Rates):0} runs a second ({build.Rates.Min():0} to {build.Rates.Max():0}), "
                + $"{1000 * Measure.Median(build.Costs):0.00} ms of CPU each in server, worker and slots");
        }
    }

    private sealed record Build(Server Server, ChildProcess Worker, TrivialSweeps Sweeps)
    {
        public List<double> Rates { get; } = [];

        public List<double> Costs { get; } = [];

        public double CpuSeconds => Worker.Children.Append(Worker.Id).Append(Server.Process.Id).Sum(Measure.CpuSeconds);

        public static async Task<Build> StartAsync(Product product, string database)
        {
            var server = await product.ServeAsync("--slots", "0", "--database", database);
            var build = new Build(server, product.StartWorker("worker", server.Gateway, "--slots", "2"), new(server));
            await build.Sweeps.CompleteAsync(5000);
            return build;
        }
    }
}
