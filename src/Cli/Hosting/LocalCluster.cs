using System.Net;
using SpdBench.Planning.Searches;
using SpdBench.Service;
using SpdBench.Silo.Hosting;
using SpdBench.Storage;
using SpdBench.Storage.Housekeeping;
using SpdBench.Worker;

namespace SpdBench.Cli.Hosting;

/// <summary>
/// The cluster of a local run: a silo and a worker in this process. They start while the data are still being read.
/// </summary>
internal sealed class LocalCluster : RunWorker
{
    /// <param name="ready">Completes when the database has been migrated.</param>
    public LocalCluster(Home home, Database database, WorkerSettings settings, ClusterView view, Task ready)
        : base(settings with { Id = HomeLock.WorkerId(home), LocalData = home.Data })
    {
        Running = Task.Run(() => RunAsync(home, database, view, ready));
    }

    public override Task Running { get; }

    /// <summary>Whether another process has the home, and with it the machine.</summary>
    public bool Waiting { get; private set; }

    private async Task RunAsync(Home home, Database database, ClusterView view, Task ready)
    {
        using var turn = await WaitForTurnAsync(home);
        var builder = Hosts.Plain().WithLogs(LogFormat.Text, LogLevel.Warning);
        builder.Services.AddStorage(home, database)
            .AddSilo(new SiloSettings { SiloPort = Ports.Choose(IPAddress.Loopback, null) }, database, new SearchPlanner());

        // The silo keeps nothing and has no peers to take leave of, so it ends with the process.
        var host = builder.Build();
        await ready;
        await host.StartAsync(Stopping);
        var sweep = await WaitForSweepAsync();
        view.Grains = host.Services.GetRequiredService<IGrainFactory>();
        view.Wake();
        await Node.RunAsync(host.Services, sweep, Stopping);

        // A server would get round to the last run's checkpoint.
        if (host.Services.GetRequiredService<FileCollector>() is { IsBehind: true } files)
        {
            await files.CollectAsync(CancellationToken.None);
        }
    }

    private async Task<HomeLock> WaitForTurnAsync(Home home)
    {
        while (true)
        {
            var turn = HomeLock.TryTake(home);
            Waiting = turn is null;
            if (turn is not null)
            {
                return turn;
            }

            await Task.Delay(TimeSpan.FromSeconds(0.5), Stopping);
        }
    }
}
