using SpdBench.Contracts.Transfer;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Scheduling;
using SpdBench.Worker.Transfer;

namespace SpdBench.Worker.Slots;

/// <summary>
/// Sends an attempt's checkpoints to the server while it trains on. A newer one replaces one that waits, so the disk
/// holds at most three: one being sent, one waiting, and one being written.
/// </summary>
/// <param name="sent">Told how long each took to send.</param>
internal sealed class CheckpointUploads(
    Lease lease, ContentFolder folder, WorkerLinks links, TimeProvider time, Action<TimeSpan> sent) : IAsyncDisposable
{
    private readonly Lock _turn = new();
    private readonly CancellationTokenSource _ended = new();
    private CancellationTokenSource? _abandon;
    private Task _sending = Task.CompletedTask;
    private string? _current;
    private string? _waiting;
    private bool _isSending;

    public bool HasAny { get; private set; }

    /// <param name="isLast">Whether the worker is stopping, and has no time to finish an older one first.</param>
    public void Add(string hash, bool isLast)
    {
        lock (_turn)
        {
            HasAny = true;
            var replaced = _waiting;
            _waiting = hash;
            Discard(replaced);
            if (isLast && hash != _current)
            {
                _ = _abandon?.CancelAsync();
            }

            if (!_isSending)
            {
                _isSending = true;
                _sending = Task.Run(SendAllAsync);
            }
        }
    }

    /// <summary>Waits until the latest has arrived. False if it has not by the deadline.</summary>
    public async Task<bool> FinishAsync(CancellationToken deadline)
    {
        lock (_turn)
        {
            if (_waiting is not null && _waiting != _current)
            {
                _ = _abandon?.CancelAsync();
            }
        }

        await _sending.WaitAsync(deadline).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return _sending.IsCompletedSuccessfully;
    }

    public async ValueTask DisposeAsync()
    {
        if (HasAny)
        {
            await _ended.CancelAsync();
            await _sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        _ended.Dispose();

        // Also what a process that was killed had half written.
        if (Directory.Exists(folder.Folder))
        {
            BestEffort.Try(() => Directory.Delete(folder.Folder, recursive: true));
        }
    }

    /// <summary>After a failure it goes on with the same file, where that broke off, unless there is a newer.</summary>
    private Task SendAllAsync() => links.Bulk.PersistAsync(
        async () =>
        {
            while (Next() is var (hash, abandoned))
            {
                try
                {
                    await SendAsync(hash, abandoned);
                }
                catch (Exception error) when (abandoned.IsCancellationRequested || error is FileNotFoundException)
                {
                    // A newer one takes its place.
                }

                lock (_turn)
                {
                    _current = null;
                    Discard(hash);
                }
            }
        },
        _ended.Token);

    private (string Hash, CancellationToken Abandoned)? Next()
    {
        lock (_turn)
        {
            var earlier = _current;
            _current = _ended.IsCancellationRequested ? null : _waiting ?? _current;
            _waiting = null;
            Discard(earlier);
            _abandon?.Dispose();
            _abandon = _current is null ? null : CancellationTokenSource.CreateLinkedTokenSource(_ended.Token);
            _isSending = _current is not null;
            return _current is null ? null : (_current, _abandon!.Token);
        }
    }

    private async Task SendAsync(string hash, CancellationToken cancellation)
    {
        var started = time.GetTimestamp();
        await using var file = new FileStream(
            folder.PathOf(hash), FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, bufferSize: 0);
        var upload = new Upload($"the checkpoint of {lease.RunId}-{lease.Attempt}", hash, file.Length);
        await links.Files.SendAsync(upload, file, cancellation);

        // Not given up half way: it must not overtake the next one's.
        await links.Checkpoints.CommitCheckpointAsync(lease.RunId, lease.Attempt, hash);
        sent(time.GetElapsedTime(started));
    }

    private void Discard(string? hash)
    {
        if (hash is not null && hash != _current && hash != _waiting)
        {
            BestEffort.Try(() => File.Delete(folder.PathOf(hash)));
        }
    }
}
