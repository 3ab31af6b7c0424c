using SpdBench.Contracts;
using SpdBench.Sweeps.Plans;
using SpdBench.Worker;
using SpdBench.Worker.Hosting;

namespace SpdBench.Cli.Hosting;

/// <summary>A worker that a <c>run</c> brings to a server, for programs that no worker there has. It takes no other sweep.</summary>
internal sealed class OwnWorker : RunWorker
{
    private static readonly TimeSpan ConnectWithin = TimeSpan.FromSeconds(30);

    public OwnWorker(WorkerSettings settings, GatewayList gateways, ClusterCertificates? certificates)
        : base(settings with { OutboxFolder = OutboxFor(gateways, settings) })
    {
        var builder = Hosts.Plain().WithLogs(LogFormat.Text, LogLevel.Warning);
        builder.Services.AddClusterClient(gateways, certificates);
        Running = Task.Run(() => RunAsync(builder));
    }

    public override Task Running { get; }

    private static string OutboxFor(GatewayList gateways, WorkerSettings settings) =>
        Path.Combine(Path.GetDirectoryName(settings.OutboxFolder)!, Identity.Of(gateways.ToString()));

    private async Task RunAsync(HostApplicationBuilder builder)
    {
        // A client has nothing to take leave of, so it ends with the process.
        var host = builder.Build();
        await host.ConnectAsync(ConnectWithin, Stopping);
        await Node.RunAsync(host.Services, await WaitForSweepAsync(), Stopping);
    }
}
