using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using SpdBench.Contracts;
using SpdBench.Contracts.Transfer;

namespace SpdBench.Worker.Transfer;

/// <summary>One connection to a gateway that carries files, one request at a time.</summary>
internal sealed class TransferConnection(Stream stream) : IDisposable
{
    public long LastUsed { get; private set; } = Environment.TickCount64;

    public static async Task<TransferConnection> OpenAsync(
        IPEndPoint gateway, ClusterCertificates? certificates, CancellationToken cancellation)
    {
        var socket = new Socket(gateway.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(gateway, cancellation);
            Stream stream = new NetworkStream(socket, ownsSocket: true);
            if (certificates is not null)
            {
                var tls = new SslStream(stream);
                await tls.AuthenticateAsClientAsync(certificates.AsWorker(), cancellation);
                stream = tls;
            }

            await stream.WriteAsync(TransferWire.Mark, cancellation);
            return new(stream);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>Gives the answer, and how much of <paramref name="answerBody"/> it filled.</summary>
    public async Task<(TransferAnswer Answer, int BodyBytes)> AskAsync(
        TransferRequest request, ReadOnlyMemory<byte> body, Memory<byte> answerBody, CancellationToken cancellation)
    {
        await TransferWire.WriteAsync(stream, request, body, cancellation);
        var (answer, count) = await TransferWire.ReadAsync<TransferAnswer>(stream, answerBody.Length, cancellation);
        await stream.ReadExactlyAsync(answerBody[..count], cancellation);
        LastUsed = Environment.TickCount64;
        return (answer, count);
    }

    public void Dispose() => stream.Dispose();
}
