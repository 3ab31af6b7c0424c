using System.Net;
using System.Net.Sockets;
using Orleans.Messaging;
using SpdBench.Contracts;
using SpdBench.Inputs;

namespace SpdBench.Worker.Hosting;

/// <summary>
/// The servers that a worker was told of. Names are looked up again and again, since a restarted container has a new address.
/// </summary>
public sealed class GatewayList(IReadOnlyList<DnsEndPoint> gateways) : IGatewayListProvider
{
    /// <summary>Also how long Orleans shuns a gateway that failed.</summary>
    public TimeSpan MaxStaleness => TimeSpan.FromSeconds(2);

    public bool IsUpdatable => true;

    /// <summary>Reads <c>HOST:PORT[,…]</c>.</summary>
    public static GatewayList Parse(string text) => new([.. text.Split(',', StringSplitOptions.TrimEntries).Select(item =>
        Uri.TryCreate($"tcp://{item}", UriKind.Absolute, out var url)
            && url is { Host.Length: > 0, PathAndQuery: "/", Port: not 0 }
            ? new DnsEndPoint(url.IdnHost, url.Port > 0 ? url.Port : Cluster.DefaultGatewayPort)
            : throw new InputException(
                $"'{item}' is not a gateway. Write HOST:PORT, such as localhost:{Cluster.DefaultGatewayPort}; "
                + "several are separated by commas."))]);

    public bool IsLoopback => gateways.All(gateway =>
        gateway.Host == "localhost" || (IPAddress.TryParse(gateway.Host, out var address) && IPAddress.IsLoopback(address)));

    public Task InitializeGatewayListProvider() => Task.CompletedTask;

    public async Task<IList<Uri>> GetGateways() =>
        [.. (await Task.WhenAll(gateways.Select(ResolveAsync))).SelectMany(found => found).Distinct()];

    public override string ToString() => string.Join(",", gateways.Select(gateway => $"{gateway.Host}:{gateway.Port}"));

    private static async Task<IEnumerable<Uri>> ResolveAsync(DnsEndPoint gateway)
    {
        try
        {
            // Servers listen on one address, of IPv4 where they have both.
            var addresses = await Dns.GetHostAddressesAsync(gateway.Host);
            return addresses.GroupBy(address => address.AddressFamily)
                .OrderBy(family => family.Key)
                .Take(1)
                .SelectMany(family => family)
                .Select(address => new IPEndPoint(address, gateway.Port).ToGatewayUri());
        }
        catch (SocketException)
        {
            return [];
        }
    }
}
