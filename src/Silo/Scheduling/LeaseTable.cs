using SpdBench.Storage.Ledger;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Silo.Scheduling;

/// <summary>
/// When each open lease was last renewed. Who holds what is in the database; renewals are too many to write there.
/// </summary>
internal sealed class LeaseTable(TimeProvider time, SchedulerOptions options)
{
    private Dictionary<string, Held> _leases = [];

    public IEnumerable<Held> All => _leases.Values;

    public void Add(OpenLease lease, SweepQueue queue, string jobId, double share) => _leases[lease.RunId] = new Held(lease)
    {
        SweepId = queue.Sweep.Id,
        Needs = queue.Needs,
        JobId = jobId,
        Share = share,
        Renewed = time.GetTimestamp(),
    };

    /// <summary>False when the attempt holds no lease.</summary>
    public bool Renew(HeldRun run)
    {
        if (Find(run.RunId, run.Attempt) is not { } held)
        {
            return false;
        }

        held.Renewed = time.GetTimestamp();
        held.SweepId = run.SweepId;
        return true;
    }

    public Held? Remove(string runId, int attempt) => Find(runId, attempt) is { } held && _leases.Remove(runId) ? held : null;

    /// <summary>Follows the database. A lease first seen here, as after a restart, gets a whole term.</summary>
    public void Follow(IEnumerable<OpenLease> open) =>
        _leases = open.ToDictionary(
            lease => lease.RunId,
            lease => Find(lease.RunId, lease.Attempt) ?? new Held(lease) { Renewed = time.GetTimestamp() });

    /// <summary>For when the scheduler itself was deaf, and silence proves nothing.</summary>
    public void RenewAll()
    {
        foreach (var held in All)
        {
            held.Renewed = time.GetTimestamp();
        }
    }

    public IEnumerable<OpenLease> Expired() =>
        All.Where(held => time.GetElapsedTime(held.Renewed) >= options.LeaseTimeout).Select(held => held.Lease);

    private Held? Find(string runId, int attempt) =>
        _leases.TryGetValue(runId, out var held) && held.Lease.Attempt == attempt ? held : null;

    public sealed class Held(OpenLease lease)
    {
        public OpenLease Lease { get; } = lease;

        public string? SweepId { get; set; }

        public string? JobId { get; init; }

        /// <summary>Its part of a slot: less than 1 in a batch.</summary>
        public double Share { get; init; } = 1;

        /// <summary>Kept here, since its memory and its slots stay reserved when its sweep is paused.</summary>
        public Needs Needs { get; set; } = new();

        public long Renewed { get; set; }
    }
}
