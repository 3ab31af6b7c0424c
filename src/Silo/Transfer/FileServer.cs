using System.Collections.Concurrent;
using System.Security.Cryptography;
using Microsoft.Extensions.Logging;
using SpdBench.Contracts.Transfer;
using SpdBench.Storage.Files;

namespace SpdBench.Silo.Transfer;

/// <summary>Gathers uploads on this server's disk, verifies them, and puts them in the store.</summary>
internal sealed partial class FileServer(
    StoredFiles files, StoreChoice choice, IncomingFiles incoming, TimeProvider time, ILogger<FileServer> logger)
    : IFileServer, IDisposable
{
    /// <summary>Storing may take minutes, and a sender takes a long silence for a dead server.</summary>
    private static readonly TimeSpan AnswerWithin = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan ComplaintPeriod = TimeSpan.FromSeconds(30);

    private readonly ConcurrentDictionary<Upload, Lazy<Task>> _storing = [];

    /// <summary>By sender, the upload that waits for the database, so that it is not hashed at each try.</summary>
    private readonly ConcurrentDictionary<string, (Upload Upload, DateTime WrittenAt)> _verified = [];

    /// <summary>Hashing many files at once would take the cores that grant leases.</summary>
    private readonly SemaphoreSlim _hashing = new(Math.Max(1, Environment.ProcessorCount / 4));
    private DateTimeOffset _complained;

    public async Task<int?> ReadAsync(string hash, long offset, Memory<byte> buffer, CancellationToken cancellation)
    {
        try
        {
            var count = await files.ReadAsync(hash, offset, buffer, cancellation);
            if (count is null)
            {
                LogMissing(hash);
            }

            return count;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            Complain(error);
            throw;
        }
    }

    public async Task<UploadState> WriteAsync(
        Upload upload, long offset, ReadOnlyMemory<byte> piece, CancellationToken cancellation)
    {
        if (!_storing.TryGetValue(upload, out var storing))
        {
            var received = await AppendAsync(upload, offset, piece);
            if (received < upload.Bytes)
            {
                return new(received, IsStored: false);
            }

            storing = _storing.GetOrAdd(upload, new Lazy<Task>(() => StoreAsync(upload)));
        }

        await storing.Value.WaitAsync(AnswerWithin, time, cancellation)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var hasEnded = storing.Value.IsCompleted;
        if (hasEnded)
        {
            _storing.TryRemove(KeyValuePair.Create(upload, storing));
            await storing.Value;
        }

        return new(upload.Bytes, IsStored: hasEnded);
    }

    public void Dispose() => _hashing.Dispose();

    /// <summary>Gives the length that the server's copy then has.</summary>
    private async Task<long> AppendAsync(Upload upload, long offset, ReadOnlyMemory<byte> piece)
    {
        var path = incoming.PathOf(upload.Sender, upload.Hash);
        if (!File.Exists(path))
        {
            incoming.Abandon(upload.Sender);
        }

        using var file = File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write);
        var length = RandomAccess.GetLength(file);
        if (offset != length || offset + piece.Length > upload.Bytes)
        {
            return length;
        }

        await incoming.WriteAsync(file, piece, offset);
        return length + piece.Length;
    }

    /// <summary>If the store is away, the copy stays here for the sender's next try.</summary>
    private async Task StoreAsync(Upload upload)
    {
        var path = incoming.PathOf(upload.Sender, upload.Hash);
        try
        {
            // First, so that tries during an outage cost no hashing.
            await choice.VerifyAsync();
            var isVerified = _verified.GetValueOrDefault(upload.Sender) == (upload, File.GetLastWriteTimeUtc(path));
            if (!isVerified && await HashAsync(path) is var hash && hash != upload.Hash)
            {
                File.Delete(path);
                throw new IOException($"an upload's SHA-256 is {hash}, not {upload.Hash}.");
            }

            _verified[upload.Sender] = (upload, File.GetLastWriteTimeUtc(path));
            await files.AddAsync(upload.Hash, path, mayMove: true, CancellationToken.None);
            _verified.TryRemove(upload.Sender, out _);
            File.Delete(path);
            LogStored(upload.Hash, upload.Bytes, upload.Sender);
        }
        catch (Exception error)
        {
            Complain(error);
            throw;
        }
        finally
        {
            _ = ForgetAsync(upload, _storing.GetValueOrDefault(upload));
        }
    }

    /// <summary>For a sender that never asks how it ended.</summary>
    private async Task ForgetAsync(Upload upload, Lazy<Task>? storing)
    {
        await Task.Delay(2 * AnswerWithin, time);
        _storing.TryRemove(KeyValuePair.Create(upload, storing!));
    }

    private async Task<string> HashAsync(string path)
    {
        await _hashing.WaitAsync();
        try
        {
            return await Task.Factory.StartNew(
                () =>
                {
                    using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, 1 << 16);
                    return Convert.ToHexStringLower(SHA256.HashData(file));
                },
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default);
        }
        finally
        {
            _hashing.Release();
        }
    }

    private void Complain(Exception error)
    {
        if (time.GetUtcNow() - _complained > ComplaintPeriod)
        {
            _complained = time.GetUtcNow();
            LogFailed(error.Message);
        }
    }

    [LoggerMessage(LogLevel.Debug, "Stored the file {Hash} of {Bytes} bytes from {Sender}")]
    private partial void LogStored(string hash, long bytes, string sender);

    [LoggerMessage(LogLevel.Warning, "A worker asked for the file {Hash}, which is not in the file store")]
    private partial void LogMissing(string hash);

    [LoggerMessage(LogLevel.Error, "A file could not be read or stored, and its worker will try again: {Cause}")]
    private partial void LogFailed(string cause);
}
