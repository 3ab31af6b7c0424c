using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Security.Authentication;
using Orleans.Messaging;
using SpdBench.Contracts;
using SpdBench.Contracts.Transfer;
using SpdBench.Worker.Transfer;

namespace SpdBench.Worker.Hosting;

/// <summary>
/// Finds the servers behind a worker's list. A gateway answers Orleans's first call only if that names it by its own
/// address, so each is asked for that, and the address that was dialled is put back when connecting. A port forward
/// then works. Names are looked up again and again, since a restarted container has a new address.
/// </summary>
internal sealed class Gateways(GatewayList list, ClusterCertificates? certificates) : IGatewayListProvider
{
    private static readonly TimeSpan AnswerWithin = TimeSpan.FromSeconds(4);

    /// <summary>
    /// The gateways that have greeted, by the address dialled. They are not asked again while connected.
    /// </summary>
    private readonly ConcurrentDictionary<IPEndPoint, Found> _greeted = [];
    private Found[] _found = [];

    /// <summary>Also how long Orleans shuns a gateway that failed.</summary>
    public TimeSpan MaxStaleness => TimeSpan.FromSeconds(2);

    public bool IsUpdatable => true;

    public ClusterCertificates? Certificates => certificates;

    /// <summary>Where servers have answered.</summary>
    public IReadOnlyList<IPEndPoint> Dialled =>
        [.. _found.Where(found => found.Own is not null).Select(found => found.Dialled!)];

    /// <summary>Why some gateways could not be used at the last try; empty when all could.</summary>
    public string Problems => string.Join(" ", _found.Select(found => found.Problem).OfType<string>());

    /// <summary>Whether all are of another release, which waiting will not mend.</summary>
    public bool AreMismatched => _found is [_, ..] all && all.All(found => found.IsMismatched);

    public Task InitializeGatewayListProvider() => Task.CompletedTask;

    public async Task<IList<Uri>> GetGateways()
    {
        _found = [.. (await Task.WhenAll(list.Names.Select(FindAsync))).SelectMany(found => found)];
        return [.. _found.Select(found => found.Own?.ToGatewayUri()).OfType<Uri>().Distinct()];
    }

    /// <summary>Where to connect for a gateway. Having to connect suggests a restart, so it is greeted again.</summary>
    public EndPoint Dial(EndPoint own)
    {
        if (Array.Find(_found, found => own.Equals(found.Own)) is not { Dialled: { } dialled } known)
        {
            return own;
        }

        _greeted[dialled] = known with { IsInDoubt = true };
        return dialled;
    }

    public override string ToString() => list.ToString();

    private async Task<Found[]> FindAsync(DnsEndPoint gateway)
    {
        try
        {
            // Servers listen on one address, of IPv4 where they have both.
            var addresses = await Dns.GetHostAddressesAsync(gateway.Host).WaitAsync(AnswerWithin);
            var family = addresses.GroupBy(address => address.AddressFamily).MinBy(family => family.Key)!;
            return await Task.WhenAll(family.OrderBy(address => address.ToString(), StringComparer.Ordinal)
                .Select(address => GreetAsync(new IPEndPoint(address, gateway.Port))));
        }
        catch (Exception error) when (error is SocketException or TimeoutException or ArgumentException)
        {
            var cause = error.Message.TrimEnd('.');
            return [new(null) { Problem = $"The name {gateway.Host} cannot be looked up: {cause}." }];
        }
    }

    private async Task<Found> GreetAsync(IPEndPoint dialled)
    {
        if (_greeted.GetValueOrDefault(dialled) is { IsInDoubt: false } known)
        {
            return known;
        }

        try
        {
            using var patience = new CancellationTokenSource(AnswerWithin);
            using var connection = await TransferConnection.OpenAsync(dialled, certificates, patience.Token);
            var (answer, _) = await connection.AskAsync(new TransferRequest(), default, default, patience.Token);
            var greeting = answer.Greeting ?? throw new IOException();
            if (Cluster.Mismatch(Cluster.Protocol, greeting.Protocol) is { } mismatch)
            {
                _greeted.TryRemove(dialled, out _);
                var problem = $"{dialled} has SpdBench {greeting.Version}. {mismatch}";
                return new(dialled) { Problem = problem, IsMismatched = true };
            }

            return _greeted[dialled] = new(dialled) { Own = IPEndPoint.Parse(greeting.Gateway) };
        }
        catch (Exception error) when (error is IOException or SocketException or AuthenticationException
            or OperationCanceledException)
        {
            // One that is merely slow stays listed, or Orleans would close a connection that works.
            var earlier = _greeted.GetValueOrDefault(dialled) ?? new(dialled);
            return earlier with { Problem = $"{dialled} {Explain(error)}" };
        }
    }

    private string Explain(Exception error) => error switch
    {
        SocketException { SocketErrorCode: SocketError.ConnectionRefused } =>
            "refuses the connection: no server listens there. Check the server's --address and --gateway-port.",
        SocketException => $"cannot be reached: {error.Message.TrimEnd('.')}.",
        OperationCanceledException =>
            "is silent. A firewall may be in the way, or a port forward that leads nowhere.",
        AuthenticationException =>
            "has no certificate from this worker's set. Both need files from the same 'spdbench certificates'.",
        _ => "hangs up or is not a gateway. Check that this is the server's --gateway-port, and that it was started "
            + (certificates is null ? "without --certificates, as this worker was." : "with the same certificates.")
            + " If so, it is of an older release: upgrade the server.",
    };

    private sealed record Found(IPEndPoint? Dialled)
    {
        /// <summary>The address by which Orleans knows it.</summary>
        public IPEndPoint? Own { get; init; }

        public string? Problem { get; init; }

        public bool IsMismatched { get; init; }

        public bool IsInDoubt { get; init; }
    }
}
