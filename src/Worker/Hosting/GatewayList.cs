using System.Net;
using SpdBench.Contracts;
using SpdBench.Inputs;

namespace SpdBench.Worker.Hosting;

/// <summary>The servers that a worker was told of.</summary>
public sealed class GatewayList(IReadOnlyList<DnsEndPoint> gateways)
{
    public bool IsLoopback => gateways.All(gateway =>
        gateway.Host == "localhost"
        || (IPAddress.TryParse(gateway.Host, out var address) && IPAddress.IsLoopback(address)));

    internal IReadOnlyList<DnsEndPoint> Names => gateways;

    /// <summary>Reads <c>HOST:PORT[,…]</c>.</summary>
    public static GatewayList Parse(string text) => new([.. text.Split(',', StringSplitOptions.TrimEntries).Select(item =>
        Uri.TryCreate($"tcp://{item}", UriKind.Absolute, out var url)
            && url is { Host.Length: > 0, PathAndQuery: "/", Port: not 0 }
            ? new DnsEndPoint(url.IdnHost, url.Port > 0 ? url.Port : Cluster.DefaultGatewayPort)
            : throw new InputException(
                $"'{item}' is not a gateway. Write HOST:PORT, such as localhost:{Cluster.DefaultGatewayPort}; "
                + "several are separated by commas."))]);

    public override string ToString() => string.Join(",", gateways.Select(gateway => $"{gateway.Host}:{gateway.Port}"));
}
