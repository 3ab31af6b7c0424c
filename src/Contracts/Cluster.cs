using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Serialization;
using SpdBench.Sweeps;

namespace SpdBench.Contracts;

public static class Cluster
{
    public const int DefaultSiloPort = 11111;
    public const int DefaultGatewayPort = 30000;

    /// <summary>
    /// Workers and servers work together only if this is the same. Raise it in any release whose jobs or messages hold
    /// something that the release before would misread or pass over.
    /// </summary>
    public const int Protocol = 2;

    public static TimeSpan HeartbeatPeriod { get; } = TimeSpan.FromSeconds(2);

    /// <summary>Which of the two must be upgraded; null when they speak the same protocol.</summary>
    public static string? Mismatch(int worker, int server) =>
        worker < server ? "The worker is of an older release of SpdBench than the server. Upgrade the worker."
        : worker > server ? "The worker is of a newer release of SpdBench than the server. Upgrade the server."
        : null;

    public static IScheduler Scheduler(this IGrainFactory grains) => grains.GetGrain<IScheduler>(0);

    public static IFiles Files(this IGrainFactory grains) => grains.GetGrain<IFiles>(0);

    /// <summary>
    /// The cluster's name, and JSON for its messages, so that the vocabulary needs no Orleans attributes and may gain
    /// fields.
    /// </summary>
    public static IServiceCollection AddClusterProtocol(this IServiceCollection services) => services
        .Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = "spdbench")
        .AddSerializer(serializer =>
            serializer.AddJsonSerializer(type => type.Assembly == typeof(Json).Assembly && !type.IsArray, Json.Options));
}
