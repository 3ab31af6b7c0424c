using System.Collections.Concurrent;
using System.Net;
using SpdBench.Contracts.Transfer;
using SpdBench.Worker.Hosting;

namespace SpdBench.Worker.Transfer;

/// <summary>
/// A server's files, over connections that carry nothing else. It stays with one server, which has the uploads under
/// way, until that one fails.
/// </summary>
internal sealed class FileClient(Gateways gateways) : IFileServer, IDisposable
{
    /// <summary>Well under the time after which a server, or a firewall, drops a silent connection.</summary>
    private const long ReusedWithinMilliseconds = 30_000;

    private static readonly TimeSpan ConnectWithin = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan AnswerWithin = TimeSpan.FromSeconds(45);

    private readonly ConcurrentStack<(IPEndPoint Server, TransferConnection Connection)> _idle = [];
    private int _turn = Random.Shared.Next(1 << 16);

    public async Task<int?> ReadAsync(string hash, long offset, Memory<byte> buffer, CancellationToken cancellation)
    {
        var (answer, count) = await AskAsync(
            new(hash, Offset: offset, Count: buffer.Length), default, buffer, cancellation);
        return answer.IsMissing ? null : count;
    }

    public async Task<UploadState> WriteAsync(
        Upload upload, long offset, ReadOnlyMemory<byte> piece, CancellationToken cancellation) =>
        (await AskAsync(new(Upload: upload, Offset: offset), piece, default, cancellation)).Answer.State!;

    public void Dispose()
    {
        while (_idle.TryPop(out var idle))
        {
            idle.Connection.Dispose();
        }
    }

    private async Task<(TransferAnswer Answer, int BodyBytes)> AskAsync(
        TransferRequest request, ReadOnlyMemory<byte> body, Memory<byte> answerBody, CancellationToken cancellation)
    {
        var turn = _turn;
        var server = gateways.Dialled is [_, ..] all
            ? all[turn % all.Count]
            : throw new IOException("no server answers.");
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        TransferConnection? connection = null;
        try
        {
            patience.CancelAfter(ConnectWithin);
            connection = Reuse(server)
                ?? await TransferConnection.OpenAsync(server, gateways.Certificates, patience.Token);
            patience.CancelAfter(AnswerWithin);
            var (answer, count) = await connection.AskAsync(request, body, answerBody, patience.Token);
            if (answer.Error is not null)
            {
                throw new IOException(answer.Error);
            }

            _idle.Push((server, connection));
            connection = null;
            return (answer, count);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            // The other connections to that server are likely dead too. Transfers that fail together move on only once.
            Dispose();
            Interlocked.CompareExchange(ref _turn, turn + 1, turn);
            throw new IOException(
                $"{server}: {(patience.IsCancellationRequested ? "no answer." : error.Message)}", error);
        }
        finally
        {
            connection?.Dispose();
        }
    }

    private TransferConnection? Reuse(IPEndPoint server)
    {
        while (_idle.TryPop(out var idle))
        {
            if (idle.Server.Equals(server)
                && Environment.TickCount64 - idle.Connection.LastUsed < ReusedWithinMilliseconds)
            {
                return idle.Connection;
            }

            idle.Connection.Dispose();
        }

        return null;
    }
}
