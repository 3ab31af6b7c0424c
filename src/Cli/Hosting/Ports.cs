using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using SpdBench.Inputs;

namespace SpdBench.Cli.Hosting;

internal static class Ports
{
    /// <summary>
    /// A server binds its ports a second after choosing them. Holding their UDP twins keeps one that starts meanwhile
    /// from choosing the same.
    /// </summary>
    private static readonly ConcurrentBag<UdpClient> Reservations = [];

    /// <summary>The port that was asked for; without one, the usual port, or any free one if another server has that.</summary>
    public static int Choose(IPAddress address, int? asked, int usual = 0) => asked is { } port
        ? Try(address, port)
            ?? throw new InputException($"port {port} on {address} is in use, or that is not an address of this machine.")
        : Try(address, usual) ?? Try(address, 0) ?? throw new InputException($"{address} is not an address of this machine.");

    /// <summary>
    /// The address that a text such as <c>0.0.0.0</c> gives, which stands for all of this machine's; else null.
    /// </summary>
    public static IPAddress? Wildcard(string host) =>
        IPAddress.TryParse(host, out var address)
            && (address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any))
            ? address
            : null;

    /// <summary>One address that others can connect to, of IPv4 where the name has both.</summary>
    public static IPAddress Resolve(string host)
    {
        try
        {
            return Dns.GetHostAddresses(host).OrderBy(address => address.AddressFamily).First();
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            throw new InputException(
                $"'{host}' is not an address that others can connect to. Give this machine's own address or name.", inner: error);
        }
    }

    private static int? Try(IPAddress address, int port)
    {
        try
        {
            using var listener = new TcpListener(address, port);
            listener.Start();
            var chosen = (IPEndPoint)listener.LocalEndpoint;
            Reservations.Add(new UdpClient(chosen));
            return chosen.Port;
        }
        catch (SocketException)
        {
            return null;
        }
    }
}
