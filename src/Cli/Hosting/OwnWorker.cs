using SpdBench.Contracts;
using SpdBench.Sweeps.Plans;
using SpdBench.Worker;
using SpdBench.Worker.Hosting;

namespace SpdBench.Cli.Hosting;

/// <summary>A worker that a <c>run</c> brings to a server, for programs that no worker there has. It takes no other sweep.</summary>
internal sealed class OwnWorker : IRunWorker
{
    private static readonly TimeSpan ConnectWithin = TimeSpan.FromSeconds(30);

    private readonly CancellationTokenSource _stopping = new();
    private readonly TaskCompletionSource<string> _sweep = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly WorkerNode _worker;

    public OwnWorker(WorkerSettings settings, GatewayList gateways, ClusterCertificates? certificates)
    {
        var builder = Hosts.Plain().WithLogs(LogFormat.Text, LogLevel.Warning);
        builder.Services.AddClusterClient(gateways, certificates);
        var outbox = Path.Combine(Path.GetDirectoryName(settings.OutboxFolder)!, Identity.Of(gateways.ToString()));
        _worker = new WorkerNode(settings with { OutboxFolder = outbox }, TimeProvider.System);
        Running = Task.Run(() => RunAsync(builder));
    }

    public Task Running { get; }

    public Sweeps.Scheduling.WorkerInfo Worker => _worker.Info;

    public void WorkOn(string sweepId) => _sweep.SetResult(sweepId);

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        if (_sweep.Task.IsCompleted)
        {
            await Running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        _worker.Dispose();
    }

    private async Task RunAsync(HostApplicationBuilder builder)
    {
        // A client has nothing to take leave of, so it ends with the process.
        var host = builder.Build();
        await host.ConnectAsync(ConnectWithin, _stopping.Token);
        await _worker.RunAsync(host.Services, await _sweep.Task.WaitAsync(_stopping.Token), _stopping.Token);
    }
}
