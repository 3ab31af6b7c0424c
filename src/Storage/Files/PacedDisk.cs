using System.Buffers;
using Microsoft.Win32.SafeHandles;

namespace SpdBench.Storage.Files;

/// <summary>
/// Writes large files to one disk in small steps, one at a time. The database may share the disk, and each of its
/// commits waits for what is being flushed before it: for seconds, if that is a few whole checkpoints.
/// </summary>
internal sealed class PacedDisk
{
    private const int StepBytes = 1 << 20;

    private readonly Lock _queue = new();
    private Task _last = Task.CompletedTask;

    /// <summary>Writes a piece, and flushes the file if that completes a step.</summary>
    public Task WriteAsync(SafeFileHandle file, ReadOnlyMemory<byte> piece, long offset)
    {
        if ((offset + piece.Length) / StepBytes == offset / StepBytes)
        {
            RandomAccess.Write(file, piece.Span, offset);
            return Task.CompletedTask;
        }

        return InTurnAsync(() =>
        {
            RandomAccess.Write(file, piece.Span, offset);
            RandomAccess.FlushToDisk(file);
        });
    }

    public async Task CopyAsync(Stream source, SafeFileHandle file, long offset, CancellationToken cancellation)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(StepBytes);
        try
        {
            while (await source.ReadAsync(buffer, cancellation) is var count and > 0)
            {
                await WriteAsync(file, buffer.AsMemory(0, count), offset);
                offset += count;
            }
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    /// <summary>On a thread of its own: a disk may take seconds, and the pool's threads answer heartbeats.</summary>
    public Task InTurnAsync(Action work)
    {
        lock (_queue)
        {
            return _last = _last.ContinueWith(
                _ => work(),
                CancellationToken.None,
                TaskContinuationOptions.LongRunning | TaskContinuationOptions.RunContinuationsAsynchronously,
                TaskScheduler.Default);
        }
    }
}
