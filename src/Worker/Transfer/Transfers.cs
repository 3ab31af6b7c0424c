using System.Buffers;
using System.Diagnostics;
using SpdBench.Contracts.Transfer;

namespace SpdBench.Worker.Transfer;

/// <summary>
/// Whole files, in pieces that take about half a second each, so that a slow link keeps room for heartbeats.
/// </summary>
public static class Transfers
{
    private const int LeastPieceBytes = 16 << 10;

    private static readonly TimeSpan PieceTime = TimeSpan.FromSeconds(0.5);

    /// <summary>
    /// Sends what the server lacks of a file, and returns when it is stored. After a failure, call it again.
    /// </summary>
    public static async Task SendAsync(
        this IFileServer server, Upload upload, Stream content, CancellationToken cancellation)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(TransferWire.MaxWriteBytes);
        try
        {
            var size = LeastPieceBytes;
            var state = await server.WriteAsync(upload, 0, default, cancellation);
            while (!state.IsStored)
            {
                var piece = buffer.AsMemory(0, (int)Math.Min(size, upload.Bytes - state.Received));
                content.Position = state.Received;
                await content.ReadExactlyAsync(piece, cancellation);
                var started = Stopwatch.GetTimestamp();
                state = await server.WriteAsync(upload, state.Received, piece, cancellation);
                size = NextSize(size, started, TransferWire.MaxWriteBytes);
            }
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    /// <summary>Fetches a file, waiting out any outage on the way.</summary>
    /// <exception cref="InvalidDataException">The server has no such file.</exception>
    internal static async Task FetchAsync(
        this IFileServer server, string hash, Stream destination, ServerLink link, CancellationToken cancellation)
    {
        // Not pooled: a read that is given up may still write to it.
        var buffer = GC.AllocateUninitializedArray<byte>(TransferWire.MaxReadBytes);
        var size = LeastPieceBytes;
        for (var offset = 0L; ;)
        {
            var started = Stopwatch.GetTimestamp();
            var count = await link.PersistAsync(
                () => server.ReadAsync(hash, offset, buffer.AsMemory(0, size), cancellation),
                cancellation,
                failed: () => size = LeastPieceBytes)
                ?? throw new InvalidDataException($"The server's file store has no file {hash}.");
            await destination.WriteAsync(buffer.AsMemory(0, count), cancellation);
            if (count < size)
            {
                return;
            }

            offset += count;
            size = NextSize(size, started, TransferWire.MaxReadBytes);
        }
    }

    private static int NextSize(int size, long started, int most) =>
        (int)Math.Clamp(size * Math.Min(4, PieceTime / Stopwatch.GetElapsedTime(started)), LeastPieceBytes, most);
}
