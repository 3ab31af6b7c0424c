using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Connections.Security;
using SpdBench.Contracts;
using SpdBench.Contracts.Transfer;
using SpdBench.Silo.Scheduling;
using SpdBench.Silo.Searches;
using SpdBench.Silo.Transfer;
using SpdBench.Storage;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Silo.Hosting;

public static class SiloServices
{
    /// <summary>Adds a silo: alone on SQLite, or one of any number that find each other through PostgreSQL.</summary>
    public static IServiceCollection AddSilo(
        this IServiceCollection services, SiloSettings settings, Database database, ISearchPlanner searches)
    {
        SiloSettings.RequireTlsOffLoopback(settings.Address, settings.Certificates);
        services.AddMetrics()
            .AddClusterProtocol()
            .AddSingleton(settings.Scheduler)
            .AddSingleton<SchedulerMetrics>()
            .AddSingleton(searches)
            .AddSingleton<SearchKeeper>()
            .AddSingleton<IFileServer, FileServer>()
            .AddTransient<ReleaseCheck>()
            .AddTransient<Dispatcher>();

        var own = settings.Advertised ?? settings.Address;
        services.AddOrleans(silo =>
        {
            silo.ConfigureEndpoints(own, settings.SiloPort, settings.GatewayPort);
            silo.Configure<EndpointOptions>(options =>
            {
                options.SiloListeningEndpoint = new(settings.Address, settings.SiloPort);
                options.GatewayListeningEndpoint = settings.GatewayPort == 0
                    ? null
                    : new(settings.Address, settings.GatewayPort);
            });
            silo.Configure<ClusterMembershipOptions>(NoticeDeathsQuickly);
            if (database.IsPostgres)
            {
                silo.UseAdoNetClustering(options =>
                {
                    options.Invariant = "Npgsql";
                    options.ConnectionString = database.ConnectionString;
                });
            }
            else
            {
                silo.UseDevelopmentClustering(new IPEndPoint(own, settings.SiloPort));
            }

            if (settings.Certificates is { } certificates)
            {
                RequireCertificates(silo, certificates);
            }

            // After TLS, so that files are guarded as calls are.
            CarryFiles(silo, new IPEndPoint(own, settings.GatewayPort));
        });
        return services.AddHostedService<SchedulerKeeper>().AddHostedService<Janitor>()
            .AddHostedService(provider => provider.GetRequiredService<SearchKeeper>());
    }

    private static void CarryFiles(ISiloBuilder silo, IPEndPoint gateway) =>
        silo.Configure<SiloConnectionOptions>(options => options.ConfigureGatewayInboundConnection(connections =>
        {
            var version = typeof(SiloServices).Assembly.GetName().Version!.ToString(3);
            var listener = new TransferListener(
                connections.ApplicationServices.GetRequiredService<IFileServer>(),
                new Greeting(Cluster.Protocol, version, gateway.ToString()));
            connections.Use(orleans => connection => listener.AcceptAsync(connection, orleans));
        }));

    /// <summary>
    /// A starting silo waits to reach every member whose "I am alive" is under three periods old, which by default is
    /// a minute and a half after all were killed.
    /// </summary>
    private static void NoticeDeathsQuickly(ClusterMembershipOptions options)
    {
        options.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(5);
        options.TableRefreshTimeout = TimeSpan.FromSeconds(5);
        options.ProbeTimeout = TimeSpan.FromSeconds(3);
    }

    private static void RequireCertificates(ISiloBuilder silo, ClusterCertificates certificates)
    {
        silo.UseTls(tls => certificates.Configure(tls, ClusterCertificates.ClientUsage));

        // UseTls treats both ports alike, but a worker's certificate must not open the one between servers.
        silo.Configure<SiloConnectionOptions>(options =>
        {
            options.ConfigureSiloInboundConnection(OnlyServers);
            options.ConfigureSiloOutboundConnection(OnlyServers);
        });

        void OnlyServers(IConnectionBuilder connections) => connections.Use(next => connection =>
        {
            if (certificates.Trusts(
                connection.Features.Get<ITlsConnectionFeature>()?.RemoteCertificate,
                ClusterCertificates.ServerUsage))
            {
                return next(connection);
            }

            connection.Abort();
            return Task.CompletedTask;
        });
    }
}
