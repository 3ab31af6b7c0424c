using System.Buffers;
using Microsoft.AspNetCore.Connections;
using SpdBench.Contracts.Transfer;

namespace SpdBench.Silo.Transfer;

/// <summary>Takes the gateway's connections that carry files, and leaves the others to Orleans.</summary>
internal sealed class TransferListener(IFileServer server, Greeting greeting)
{
    private static readonly TimeSpan Silence = TimeSpan.FromMinutes(2);

    public async Task AcceptAsync(ConnectionContext connection, ConnectionDelegate orleans)
    {
        var input = connection.Transport.Input;
        using var patience = new CancellationTokenSource(Silence);
        var start = (await input.ReadAtLeastAsync(TransferWire.Mark.Length, patience.Token)).Buffer;
        var carriesFiles = new SequenceReader<byte>(start).IsNext(TransferWire.Mark.Span);
        input.AdvanceTo(start.GetPosition(carriesFiles ? TransferWire.Mark.Length : 0));
        if (!carriesFiles)
        {
            await orleans(connection);
            return;
        }

        await using var requests = input.AsStream(leaveOpen: true);
        await using var answers = connection.Transport.Output.AsStream(leaveOpen: true);
        try
        {
            while (true)
            {
                patience.CancelAfter(Silence);
                await ServeAsync(requests, answers, patience.Token);
            }
        }
        catch (Exception error) when (error is IOException or OperationCanceledException)
        {
            // The worker has hung up or fallen silent.
        }
    }

    private async Task ServeAsync(Stream requests, Stream answers, CancellationToken cancellation)
    {
        var (request, sent) = await TransferWire.ReadAsync<TransferRequest>(
            requests, TransferWire.MaxWriteBytes, cancellation);
        var size = request.Hash is null ? sent : Math.Clamp(request.Count, sent + 1, TransferWire.MaxReadBytes);
        var buffer = ArrayPool<byte>.Shared.Rent(size);
        try
        {
            await requests.ReadExactlyAsync(buffer.AsMemory(0, sent), cancellation);
            var (answer, count) = await AnswerAsync(request, buffer.AsMemory(0, size), cancellation);
            await TransferWire.WriteAsync(answers, answer, buffer.AsMemory(0, count), cancellation);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    /// <param name="body">Holds a write's piece, or takes a read's.</param>
    private async Task<(TransferAnswer Answer, int BodyBytes)> AnswerAsync(
        TransferRequest request, Memory<byte> body, CancellationToken cancellation)
    {
        try
        {
            switch (request)
            {
                case { Hash: { } hash }:
                    var count = await server.ReadAsync(hash, request.Offset, body, cancellation);
                    return (new(IsMissing: count is null), count ?? 0);
                case { Upload: { } upload }:
                    return (new(State: await server.WriteAsync(upload, request.Offset, body, cancellation)), 0);
                default:
                    return (new(greeting), 0);
            }
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            return (new(Error: error.Message), 0);
        }
    }
}
