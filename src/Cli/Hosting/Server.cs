using Microsoft.AspNetCore.Hosting.StaticWebAssets;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using SpdBench.Dashboard.Hosting;
using SpdBench.Dashboard.Security;
using SpdBench.Planning;
using SpdBench.Planning.Searches;
using SpdBench.Service;
using SpdBench.Silo.Hosting;
using SpdBench.Silo.Scheduling;
using SpdBench.Storage;
using SpdBench.Worker;
using SpdBench.Worker.Hosting;

namespace SpdBench.Cli.Hosting;

/// <summary>Wires up a server: storage, silo, perhaps a worker, pages and API.</summary>
internal static class Server
{
    /// <summary>Routes that take files raise this for themselves.</summary>
    private const int MaxBodyBytes = 1 << 20;

    public static WebApplication Build(
        Home home, Database database, AccessSettings access, SiloSettings silo, WorkerNode? worker, LogFormat logs)
    {
        var builder = WebApplication.CreateEmptyBuilder(
            new() { ContentRootPath = AppContext.BaseDirectory, EnvironmentName = Environments.Production })
            .WithLogs(logs, LogLevel.Information);
        builder.WebHost.UseUrls([.. access.Urls]).UseKestrelCore().UseKestrelHttpsConfiguration().ConfigureKestrel(kestrel =>
        {
            // Only the certificate is taken from the environment; an endpoint there would pass the check on addresses.
            kestrel.Configure(new ConfigurationBuilder().AddInMemoryCollection(builder.Configuration.GetSection("Kestrel").AsEnumerable(makePathsRelative: true)
                .Where(setting => setting.Key.StartsWith("Certificates:", StringComparison.OrdinalIgnoreCase))).Build());
            kestrel.Limits.MaxRequestBodySize = MaxBodyBytes;
        });

        // Finds the assets of a build that was not published.
        StaticWebAssetsLoader.UseStaticWebAssets(builder.Environment, builder.Configuration);

        builder.Services.AddRouting()
            .AddStorage(home, database)
            .AddSilo(silo, database, new SearchPlanner())
            .AddBenchmarks(new SweepPlanner())
            .AddDashboard(access, home)
            .AddTelemetry();
        if (worker is not null)
        {
            builder.Services.AddWorker(worker);
        }

        var app = builder.Build().UseDashboard();
        database.Logger = app.Services.GetRequiredService<ILogger<Database>>();
        app.MapPrometheusScrapingEndpoint();
        var view = app.Services.GetRequiredService<ClusterView>();
        view.LocalPrograms = worker?.Info.Programs ?? view.LocalPrograms;
        app.Lifetime.ApplicationStarted.Register(() => view.Grains = app.Services.GetRequiredService<IGrainFactory>());
        return app;
    }

    private static void AddTelemetry(this IServiceCollection services) => services.AddOpenTelemetry()
        .ConfigureResource(resource => resource.AddService("spdbench", serviceVersion: Machine.Version))
        .WithMetrics(metrics =>
        {
            metrics.AddMeter(SchedulerMetrics.MeterName, "Microsoft.AspNetCore.Hosting", "System.Runtime")
                .AddPrometheusExporter();
            if (Options.Variable("OTEL_EXPORTER_OTLP_ENDPOINT") is not null)
            {
                metrics.AddOtlpExporter();
            }
        });
}
