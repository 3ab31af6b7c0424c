using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Worker.Slots;

/// <summary>
/// Asks for work on behalf of a worker's slots. Of those that have been given none, one asks at a time, so an idle
/// worker costs the server the same however many slots it has.
/// </summary>
internal sealed class LeaseDesk(string workerId, string? onlySweep, WorkerLinks links) : IDisposable
{
    private readonly SemaphoreSlim _idle = new(1);

    /// <summary>Whether the latest answer brought work.</summary>
    public bool FoundWork { get; private set; }

    /// <summary>Waits until there is some.</summary>
    public async Task<Lease[]> TakeAsync(CancellationToken cancellation)
    {
        var leases = await AskAsync(cancellation);
        if (leases.Length > 0)
        {
            return leases;
        }

        await _idle.WaitAsync(cancellation);
        try
        {
            while (leases.Length == 0)
            {
                leases = await AskAsync(cancellation);
            }

            return leases;
        }
        finally
        {
            _idle.Release();
        }
    }

    public void Dispose() => _idle.Dispose();

    private async Task<Lease[]> AskAsync(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var leases = await links.Control.PersistAsync(
            () => links.Scheduler.LeaseAsync(workerId, onlySweep), cancellation);
        FoundWork = leases.Length > 0;
        return leases;
    }
}
