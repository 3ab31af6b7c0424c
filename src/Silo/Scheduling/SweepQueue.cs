using SpdBench.Storage.Ledger;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Silo.Scheduling;

/// <summary>
/// The head of one sweep's queue. The rest stays in the database, so dispatch costs the same however long the queue is.
/// </summary>
internal sealed class SweepQueue(OpenSweep sweep)
{
    private const int HeadLength = 1024;

    private LinkedList<QueuedRun> _head = [];
    private Dictionary<string, string> _jobs = [];

    public OpenSweep Sweep { get; private set; } = sweep;

    public Needs Needs { get; private set; } = Json.Read<Needs>(sweep.Needs);

    /// <summary>The turn on which it last got a slot.</summary>
    public long LastServed { get; set; }

    /// <summary>Whether the database may have runs beyond the head.</summary>
    public bool HasMore { get; private set; } = sweep.Queued > 0;

    public bool IsEmpty => _head.Count == 0;

    public QueuedRun? First(Func<QueuedRun, bool> allowed) => _head.FirstOrDefault(allowed);

    public void Take(QueuedRun run) => _head.Remove(run);

    public string JobOf(QueuedRun run) => _jobs[run.JobId];

    public void Follow(OpenSweep current)
    {
        Needs = current.Needs == Sweep.Needs ? Needs : Json.Read<Needs>(current.Needs);
        Sweep = current;
        HasMore = current.Queued > 0;
    }

    /// <summary>Drops a head that no longer agrees with the database.</summary>
    public void Invalidate()
    {
        _head = [];
        HasMore = true;
    }

    public async Task RefillAsync(RunLedger ledger)
    {
        var (head, jobs) = await Task.Run(async () =>
        {
            var runs = await ledger.PeekAsync(Sweep.Id, HeadLength);
            return (runs, await ledger.JobsAsync([.. runs.Select(run => run.JobId).Distinct()]));
        });
        _head = new(head);
        _jobs = jobs;
        HasMore = head.Count == HeadLength;
    }
}
