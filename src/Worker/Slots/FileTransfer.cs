using System.Text.Json;
using Microsoft.Extensions.Logging;
using SpdBench.Sweeps.Scheduling;
using SpdBench.Worker.Transfer;

namespace SpdBench.Worker.Slots;

/// <summary>Brings data sets and checkpoints from the server, by hash and verified, and takes checkpoints back.</summary>
internal sealed partial class FileTransfer(
    WorkerSettings settings, WorkerLinks links, TimeProvider time, ILogger logger)
    : IDisposable
{
    private readonly FileCache _cache = new(settings.CacheFolder, settings.CacheBytes);
    private readonly CheckpointFolder _checkpoints = new(settings.CacheFolder);
    private readonly SemaphoreSlim _fetching = new(1);

    public async Task<FileCache.Use> DatasetAsync(Lease lease, CancellationToken cancellation)
    {
        using var job = JsonDocument.Parse(lease.Job);
        var hash = job.RootElement.GetProperty("data_hash").GetString()!;
        _cache.TrimNowAndThen();
        return await StoredAsync(hash, cancellation);
    }

    /// <summary>A data set, or a file that is kept as one.</summary>
    public async Task<FileCache.Use> StoredAsync(string hash, CancellationToken cancellation) =>
        settings.LocalData is { } local && local.Contains(hash)
            ? _cache.Hold(local.PathOf(hash))
            : await FetchAsync(hash, cancellation);

    /// <summary>Null when there is none to be had; the run then starts afresh, and comes to the same result.</summary>
    public async Task<FileCache.Use?> CheckpointAsync(Lease lease, CancellationToken cancellation)
    {
        try
        {
            return lease.Checkpoint is { } hash ? await FetchAsync(hash, cancellation) : null;
        }
        catch (InvalidDataException error)
        {
            LogCheckpointTrouble(lease.RunId, error.Message);
            return null;
        }
    }

    public string CheckpointFolderOf(Lease lease) => _checkpoints.For(lease).Folder;

    public CheckpointUploads UploadsFor(Lease lease, Action<TimeSpan> sent) =>
        new(lease, _checkpoints.For(lease), links, time, sent);

    public void Dispose()
    {
        _fetching.Dispose();
        _checkpoints.Dispose();
    }

    private async Task<FileCache.Use> FetchAsync(string hash, CancellationToken cancellation)
    {
        var use = _cache.Hold(_cache.Fetched.PathOf(hash));
        try
        {
            if (!_cache.Fetched.Contains(hash))
            {
                await FetchOnceAsync(hash, cancellation);
            }

            return use;
        }
        catch
        {
            use.Dispose();
            throw;
        }
    }

    private async Task FetchOnceAsync(string hash, CancellationToken cancellation)
    {
        await _fetching.WaitAsync(cancellation);
        try
        {
            if (!_cache.Fetched.Contains(hash))
            {
                await _cache.Fetched.AddAsync(
                    file => links.Files.FetchAsync(hash, file, links.Bulk, cancellation), hash);
                _cache.Trim();
            }
        }
        finally
        {
            _fetching.Release();
        }
    }

    [LoggerMessage(LogLevel.Warning, "Run {RunId} starts afresh, since its checkpoint cannot be had: {Cause}")]
    private partial void LogCheckpointTrouble(string runId, string cause);
}
