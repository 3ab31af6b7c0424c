using System.Diagnostics;
using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Messaging;
using SpdBench.Contracts;
using SpdBench.Contracts.Transfer;
using SpdBench.Inputs;
using SpdBench.Worker.Transfer;

namespace SpdBench.Worker.Hosting;

public static partial class WorkerServices
{
    private static readonly TimeSpan ExplainedWithin = TimeSpan.FromSeconds(6);

    /// <summary>Connects to a cluster as an Orleans client, waiting for as long as it takes a server to appear.</summary>
    public static IServiceCollection AddClusterClient(
        this IServiceCollection services,
        GatewayList list,
        ClusterCertificates? certificates)
    {
        if (certificates is null && !list.IsLoopback)
        {
            throw new InputException(
                $"{list} is not on loopback, so the connection needs mutual TLS. Pass --certificates FOLDER, with the "
                + "ca.crt, worker.crt and worker.key that 'spdbench certificates' made.");
        }

        var gateways = new Gateways(list, certificates);
        services.AddSingleton(gateways).AddSingleton<IFileServer, FileClient>();
        services.AddClusterProtocol().AddOrleansClient(client =>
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

        // Orleans keeps the key of its socket factory to itself, so it is read from the registration.
        var sockets = services.Single(service => service.ServiceType == typeof(IConnectionFactory));
        return services.AddKeyedSingleton<IConnectionFactory>(
            sockets.ServiceKey,
            (provider, key) =>
                new Dialler((IConnectionFactory)sockets.KeyedImplementationFactory!(provider, key), gateways));
    }

    /// <summary>
    /// Runs a worker for as long as the host runs. Add it after the silo or client, so that it stops before them.
    /// </summary>
    public static IServiceCollection AddWorker(this IServiceCollection services, WorkerNode worker) => services
        .Configure<HostOptions>(options => options.ShutdownTimeout = worker.StopTime)
        .AddHostedService(provider => new Runner(worker, provider));

    /// <summary>Starts a host that has a cluster client, and says why for as long as it cannot connect.</summary>
    /// <param name="patience">How long to try; null for no limit.</param>
    /// <exception cref="InputException">The servers are of another release.</exception>
    /// <exception cref="IOException">No server answered in time.</exception>
    public static async Task ConnectAsync(this IHost host, TimeSpan? patience, CancellationToken cancellation)
    {
        var gateways = host.Services.GetRequiredService<Gateways>();
        var logger = host.Services.GetRequiredService<ILogger<WorkerNode>>();
        var clock = Stopwatch.StartNew();
        var nextWord = TimeSpan.Zero;
        var starting = host.StartAsync(cancellation);
        while (await Task.WhenAny(starting, Task.Delay(TimeSpan.FromSeconds(0.25), CancellationToken.None)) != starting)
        {
            cancellation.ThrowIfCancellationRequested();
            if (gateways.AreMismatched)
            {
                throw new InputException(gateways.Problems);
            }

            var cause = gateways.Problems is [_, ..] problems ? problems
                : gateways.Dialled is [] ? "The first try has not ended yet."
                : "The connection does not get through. A load balancer cannot stand in for several servers; "
                    + "list each.";
            if (clock.Elapsed >= patience && clock.Elapsed >= ExplainedWithin)
            {
                throw new IOException($"no server answered at {gateways} in {clock.Elapsed.TotalSeconds:0} s. {cause}");
            }

            var isKnown = gateways is { Dialled: [], Problems.Length: > 0 };
            if (clock.Elapsed >= nextWord && (isKnown || clock.Elapsed >= ExplainedWithin))
            {
                nextWord = clock.Elapsed + TimeSpan.FromSeconds(10);
                LogWaiting(logger, gateways, cause);
            }
        }

        await starting;
    }

    [LoggerMessage(LogLevel.Warning, "No server answers at {Gateways} yet; still trying. {Cause}")]
    private static partial void LogWaiting(ILogger logger, Gateways gateways, string cause);

    private sealed class Runner(WorkerNode worker, IServiceProvider services) : BackgroundService
    {
        protected override async Task ExecuteAsync(CancellationToken stoppingToken)
        {
            await worker.RunAsync(services, onlySweep: null, stoppingToken);

            // It has been idle for long enough, unless the host is stopping anyway.
            services.GetRequiredService<IHostApplicationLifetime>().StopApplication();
        }
    }

    private sealed class Dialler(IConnectionFactory sockets, Gateways gateways) : IConnectionFactory
    {
        public ValueTask<ConnectionContext> ConnectAsync(
            EndPoint endpoint, CancellationToken cancellationToken = default) =>
            sockets.ConnectAsync(gateways.Dial(endpoint), cancellationToken);
    }

    private sealed class KeepTrying : IClientConnectionRetryFilter
    {
        public async Task<bool> ShouldRetryConnectionAttempt(Exception exception, CancellationToken cancellationToken)
        {
            await Task.Delay(TimeSpan.FromSeconds(1), cancellationToken);
            return true;
        }
    }
}
