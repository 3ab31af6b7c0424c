using SpdBench.Contracts;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Worker.Slots;

/// <summary>Sends an attempt's checkpoints to the server while it trains on. One that a newer has overtaken is skipped.</summary>
internal sealed class CheckpointUploads(
    Lease lease, ContentFolder folder, IFiles server, Action<Exception> failed) : IAsyncDisposable
{
    private Task _sending = Task.CompletedTask;
    private volatile string? _latest;

    public void Add(string hash)
    {
        _latest = hash;
        _sending = SendAfterAsync(_sending, hash);
    }

    public async ValueTask DisposeAsync() => await _sending;

    private async Task SendAfterAsync(Task earlier, string hash)
    {
        await earlier;
        try
        {
            if (hash == _latest)
            {
                await folder.SendAsync(hash, (index, bytes) => server.WriteCheckpointAsync(lease.RunId, hash, index, bytes));
                await server.CommitCheckpointAsync(lease.RunId, lease.Attempt, hash);
            }

            File.Delete(folder.PathOf(hash));
        }
        catch (Exception error)
        {
            // Training goes on, and its next checkpoint serves as well.
            failed(error);
        }
    }
}
