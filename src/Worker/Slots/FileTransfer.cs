using System.Text.Json;
using Microsoft.Extensions.Logging;
using SpdBench.Contracts;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Worker.Slots;

/// <summary>Brings data sets and checkpoints from the server, by hash and verified, and takes checkpoints back.</summary>
internal sealed partial class FileTransfer(WorkerSettings settings, IFiles server, ServerLink link, ILogger logger) : IDisposable
{
    private readonly FileCache _cache = new(settings.CacheFolder, settings.CacheBytes);
    private readonly SemaphoreSlim _fetching = new(1);

    public async Task<FileCache.Use> DatasetAsync(Lease lease, CancellationToken cancellation)
    {
        using var job = JsonDocument.Parse(lease.Job);
        var hash = job.RootElement.GetProperty("data_hash").GetString()!;
        _cache.TrimNowAndThen();
        return settings.LocalData is { } local && local.Contains(hash)
            ? _cache.Hold(local.PathOf(hash))
            : await FetchAsync(hash, index => server.ReadDatasetAsync(hash, index), cancellation);
    }

    /// <summary>Null when there is none to be had; the run then starts afresh, and comes to the same result.</summary>
    public async Task<FileCache.Use?> CheckpointAsync(Lease lease, CancellationToken cancellation)
    {
        try
        {
            return lease.Checkpoint is { } hash
                ? await FetchAsync(hash, index => server.ReadCheckpointAsync(lease.RunId, hash, index), cancellation)
                : null;
        }
        catch (InvalidDataException error)
        {
            LogCheckpointTrouble(lease.RunId, error.Message);
            return null;
        }
    }

    public CheckpointUploads UploadsFor(Lease lease) =>
        new(
            lease,
            FileCache.Checkpoints(settings.CacheFolder),
            server,
            error => LogCheckpointTrouble(lease.RunId, error.Message));

    public void Dispose() => _fetching.Dispose();

    private async Task<FileCache.Use> FetchAsync(string hash, Func<int, Task<byte[]>> read, CancellationToken cancellation)
    {
        var use = _cache.Hold(_cache.Fetched.PathOf(hash));
        try
        {
            if (!_cache.Fetched.Contains(hash))
            {
                await FetchOnceAsync(hash, read, cancellation);
            }

            return use;
        }
        catch
        {
            use.Dispose();
            throw;
        }
    }

    private async Task FetchOnceAsync(string hash, Func<int, Task<byte[]>> read, CancellationToken cancellation)
    {
        await _fetching.WaitAsync(cancellation);
        try
        {
            if (!_cache.Fetched.Contains(hash))
            {
                await _cache.Fetched.FetchAsync(hash, index => link.PersistAsync(() => read(index), cancellation));
                _cache.Trim();
            }
        }
        finally
        {
            _fetching.Release();
        }
    }

    [LoggerMessage(LogLevel.Warning, "A checkpoint of run {RunId} did not get through: {Cause}")]
    private partial void LogCheckpointTrouble(string runId, string cause);
}
