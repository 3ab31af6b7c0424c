using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Serialization;
using SpdBench.Sweeps;

namespace SpdBench.Contracts;

public static class Cluster
{
    public const int DefaultSiloPort = 11111;
    public const int DefaultGatewayPort = 30000;

    public static TimeSpan HeartbeatPeriod { get; } = TimeSpan.FromSeconds(2);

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
