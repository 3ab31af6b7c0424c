using System.Collections.Concurrent;
using System.Security.Cryptography;
using Microsoft.Extensions.Logging.Abstractions;
using SpdBench.Contracts;
using SpdBench.Contracts.Transfer;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Worker.Tests;

/// <summary>A server's side of a worker's calls, which a test can take away or stall at an exact point.</summary>
internal sealed class FlakyCluster : IScheduler, IFiles, IFileServer
{
    private readonly ConcurrentDictionary<string, MemoryStream> _files = [];

    public bool StoreIsAway { get; set; }

    /// <summary>The hash of a file whose pieces are never answered.</summary>
    public string Stalled { get; set; }

    public Action<Outcome[]> OnReport { get; set; } = _ => { };

    public ConcurrentQueue<string> Asked { get; } = [];

    public ConcurrentQueue<string> Committed { get; } = [];

    public ConcurrentQueue<Outcome> Reported { get; } = [];

    public WorkerLinks Links => new(this, this, this, Link(), Link());

    public byte[] ContentOf(string hash) => _files[hash].ToArray();

    public async Task<UploadState> WriteAsync(
        Upload upload, long offset, ReadOnlyMemory<byte> piece, CancellationToken cancellation)
    {
        Asked.Enqueue(upload.Hash);
        await Task.Delay(upload.Hash == Stalled ? Timeout.Infinite : 0, cancellation);
        var file = StoreIsAway ? throw new IOException("away") : _files.GetOrAdd(upload.Hash, _ => new());
        file.Write(offset == file.Length ? piece.Span : []);
        return new(file.Length, Convert.ToHexStringLower(SHA256.HashData(file.ToArray())) == upload.Hash);
    }

    public Task<bool> CommitCheckpointAsync(string runId, int attempt, string hash)
    {
        Committed.Enqueue(hash);
        return Task.FromResult(true);
    }

    public Task ReportAsync(Outcome[] outcomes)
    {
        OnReport(outcomes);
        Array.ForEach(outcomes, Reported.Enqueue);
        return Task.CompletedTask;
    }

    public Task<int?> ReadAsync(string hash, long offset, Memory<byte> buffer, CancellationToken cancellation) =>
        throw new NotSupportedException();

    public Task<HeldRun[]> HeartbeatAsync(WorkerInfo worker, HeldRun[] held) => throw new NotSupportedException();

    public Task<Lease[]> LeaseAsync(string workerId, string onlySweep) => throw new NotSupportedException();

    public Task ReleaseAsync(string workerId) => throw new NotSupportedException();

    public Task<WorkerStatus[]> WorkersAsync() => throw new NotSupportedException();

    public Task WakeAsync() => throw new NotSupportedException();

    private static ServerLink Link() => new("The server", TimeProvider.System, NullLogger.Instance);
}
