using System.Net;
using SpdBench.Contracts;
using SpdBench.Inputs;
using SpdBench.Silo.Scheduling;

namespace SpdBench.Silo.Hosting;

public sealed record SiloSettings
{
    /// <summary>The address that it listens on.</summary>
    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>The address that other servers reach it at, if that is another.</summary>
    public IPAddress? Advertised { get; init; }

    /// <summary>For other servers.</summary>
    public required int SiloPort { get; init; }

    /// <summary>For workers; 0 when there are none outside this process.</summary>
    public int GatewayPort { get; init; }

    /// <summary>Null for plain connections, which only loopback may have.</summary>
    public ClusterCertificates? Certificates { get; init; }

    public SchedulerOptions Scheduler { get; init; } = new();

    public static void RequireTlsOffLoopback(IPAddress address, ClusterCertificates? certificates)
    {
        if (certificates is null && !IPAddress.IsLoopback(address))
        {
            throw new InputException(
                $"{address} is not a loopback address, so Orleans's ports need mutual TLS. "
                + "Make certificates with 'spdbench certificates FOLDER', and pass --certificates FOLDER.");
        }
    }
}
