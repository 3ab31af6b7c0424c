using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Messaging;
using SpdBench.Contracts;
using SpdBench.Inputs;

namespace SpdBench.Worker.Hosting;

public static partial class WorkerServices
{
    /// <summary>Connects to a cluster as an Orleans client, waiting for as long as it takes a server to appear.</summary>
    public static IServiceCollection AddClusterClient(
        this IServiceCollection services,
        GatewayList gateways,
        ClusterCertificates? certificates)
    {
        if (certificates is null && !gateways.IsLoopback)
        {
            throw new InputException(
                $"{gateways} is not on loopback, so the connection needs mutual TLS. Pass --certificates FOLDER, with the "
                + "ca.crt, worker.crt and worker.key that 'spdbench certificates' made.");
        }

        return services.AddClusterProtocol().AddOrleansClient(client =>
        {
            client.Services.AddSingleton<IGatewayListProvider>(gateways).AddSingleton<IClientConnectionRetryFilter, KeepTrying>();
            client.Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = gateways.MaxStaleness);
            client.Configure<ClientMessagingOptions>(options =>
                options.ResponseTimeout = options.ResponseTimeoutWithDebugger = TimeSpan.FromSeconds(15));
            if (certificates is not null)
            {
                client.UseTls(tls => certificates.Configure(tls, ClusterCertificates.ServerUsage));
            }
        });
    }

    /// <summary>
    /// Runs a worker for as long as the host runs. Add it after the silo or client, so that it stops before them.
    /// </summary>
    public static IServiceCollection AddWorker(this IServiceCollection services, WorkerNode worker) =>
        services.AddHostedService(provider =>
            new Runner(worker, provider.GetRequiredService<IGrainFactory>(), provider.GetRequiredService<ILogger<WorkerNode>>()));

    private sealed class Runner(WorkerNode worker, IGrainFactory grains, ILogger logger) : BackgroundService
    {
        protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
            worker.RunAsync(grains, logger, onlySweep: null, stoppingToken);
    }

    private sealed partial class KeepTrying(
        IGatewayListProvider gateways, ILogger<WorkerNode> logger) : IClientConnectionRetryFilter
    {
        private int _tries;

        public async Task<bool> ShouldRetryConnectionAttempt(Exception exception, CancellationToken cancellationToken)
        {
            if (_tries++ % 30 == 0)
            {
                LogWaiting(gateways, exception.GetBaseException().Message);
            }

            await Task.Delay(TimeSpan.FromSeconds(1), cancellationToken);
            return true;
        }

        [LoggerMessage(
            LogLevel.Warning,
            "No server answers at {Gateways} yet; still trying. "
            + "If it is running, check that both have the same certificates, or none: {Cause}")]
        private partial void LogWaiting(IGatewayListProvider gateways, string cause);
    }
}
