using SpdBench.Storage.Ledger;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Silo.Scheduling;

/// <summary>A slot that waits for work.</summary>
internal sealed record SlotRequest(string WorkerId, string? OnlySweep, long Arrived)
{
    public TaskCompletionSource<Lease[]> Answer { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>Runs picked for a slot, and not yet claimed in the database.</summary>
internal sealed record Offer(
    SlotRequest Request,
    WorkerInfo Worker,
    SweepQueue Queue,
    IReadOnlyList<(QueuedRun Run, string Job)> Runs);

/// <summary>
/// Decides whose run a free slot gets: among the sweeps that the worker suits, the highest priority,
/// then the one that holds the fewest slots, then the one that has waited longest.
/// </summary>
internal sealed class FairShare(RunLedger ledger, SchedulerOptions options)
{
    private const int MaxJobsTimed = 100_000;

    /// <summary>Each lease carries its job, which may hold a lead field, and Orleans limits the size of a message.</summary>
    private const int MaxBatchCharacters = 4 << 20;

    private readonly Dictionary<string, double> _jobSeconds = [];
    private List<SweepQueue> _queues = [];
    private long _turn;

    public CrashRecord Crashes { get; } = new();

    public void Follow(IEnumerable<OpenSweep> open)
    {
        var known = _queues.ToDictionary(queue => queue.Sweep.Id);
        _queues = [.. open.Select(sweep =>
        {
            var queue = known.GetValueOrDefault(sweep.Id) ?? new SweepQueue(sweep);
            queue.Follow(sweep);
            return queue;
        })];
    }

    public void Invalidate() => _queues.ForEach(queue => queue.Invalidate());

    /// <summary>Learns how long a job's runs take.</summary>
    public void Timed(string jobId, double seconds)
    {
        if (_jobSeconds.Count >= MaxJobsTimed)
        {
            _jobSeconds.Clear();
        }

        _jobSeconds[jobId] = (seconds + _jobSeconds.GetValueOrDefault(jobId, seconds)) / 2;
    }

    /// <summary>Picks runs for as many of these slots as it can in one round.</summary>
    public async Task<List<Offer>> OfferAsync(
        IReadOnlyList<SlotRequest> requests,
        WorkerRegistry workers,
        IEnumerable<LeaseTable.Held> leases)
    {
        var offers = new List<Offer>();
        if (requests.Count == 0 || _queues.TrueForAll(queue => queue is { IsEmpty: true, HasMore: false }))
        {
            return offers;
        }

        var usage = new Usage(_queues, leases);
        var picked = new HashSet<string>();

        // What suits no slot of a worker suits none of its others.
        var declined = new HashSet<(string WorkerId, string? OnlySweep)>();
        foreach (var request in requests.Where(request => !declined.Contains((request.WorkerId, request.OnlySweep))))
        {
            var offered = offers.Count;
            while (workers.Find(request.WorkerId) is { } worker && Choose(worker, workers, request.OnlySweep, usage) is { } queue)
            {
                if (queue.IsEmpty)
                {
                    if (picked.Count > 0)
                    {
                        // A refill now would fetch again the runs just picked. The next round has them claimed.
                        return offers;
                    }

                    await queue.RefillAsync(ledger);
                }
                else if (TakeBatch(queue, Crashes.Allowed(worker, queue.Needs, workers), picked) is { Count: > 0 } runs)
                {
                    offers.Add(new Offer(request, worker, queue, runs));
                    usage.Add(queue, worker.Id);
                    queue.LastServed = ++_turn;
                    break;
                }
            }

            if (offers.Count == offered)
            {
                declined.Add((request.WorkerId, request.OnlySweep));
            }
        }

        return offers;
    }

    private SweepQueue? Choose(WorkerInfo worker, WorkerRegistry workers, string? onlySweep, Usage usage)
    {
        bool Fits(SweepQueue queue) => usage.HasRoom(worker, queue.Needs);

        // A sweep that holds no slot keeps its turn until memory and cores are free, or small runs would starve large ones.
        var best = _queues
            .Where(queue => onlySweep is null || queue.Sweep.Id == onlySweep)
            .Where(
                queue => queue.IsEmpty ? queue.HasMore : queue.First(Crashes.Allowed(worker, queue.Needs, workers)) is not null)
            .Where(queue => queue.Needs.Unmet(worker) is null && (Fits(queue) || usage.Slots(queue) == 0))
            .MinBy(queue => (-queue.Sweep.Priority, Math.Round(usage.Slots(queue)), queue.LastServed));
        return best is not null && Fits(best) ? best : null;
    }

    private List<(QueuedRun, string)> TakeBatch(SweepQueue queue, Func<QueuedRun, bool> allowed, HashSet<string> picked)
    {
        var batch = new List<(QueuedRun, string)>();
        var seconds = 0.0;
        var characters = 0;

        // A batch's share of its slots shrinks as its runs end, which would free cores that the next of them needs.
        var longest = queue.Needs.Cpus > 1 ? 1 : options.MaxBatch;
        while (batch.Count < longest && queue.First(allowed) is { } next)
        {
            seconds += _jobSeconds.GetValueOrDefault(next.JobId, double.PositiveInfinity);
            characters += queue.JobOf(next).Length;
            if (batch.Count > 0 && (seconds > options.BatchSeconds || characters > MaxBatchCharacters))
            {
                break;
            }

            // Two sweeps, or two places in one, may want the same run.
            queue.Take(next);
            if (picked.Add(next.RunId))
            {
                batch.Add((next, queue.JobOf(next)));
            }
        }

        return batch;
    }

    /// <summary>The slots that each sweep holds, and what is reserved on each worker.</summary>
    private sealed class Usage
    {
        private readonly Dictionary<SweepQueue, double> _slots = [];
        private readonly Dictionary<string, Reserved> _reserved = [];

        public Usage(List<SweepQueue> queues, IEnumerable<LeaseTable.Held> leases)
        {
            var byId = queues.ToDictionary(queue => queue.Sweep.Id);
            foreach (var held in leases)
            {
                if (byId.TryGetValue(held.SweepId ?? "", out var queue))
                {
                    held.Needs = queue.Needs;
                    _slots[queue] = Slots(queue) + (held.Share * queue.Needs.Cpus);
                }

                Reserve(held.Lease.WorkerId, held.Needs, held.Share);
            }
        }

        public double Slots(SweepQueue queue) => _slots.GetValueOrDefault(queue);

        public bool HasRoom(WorkerInfo worker, Needs needs)
        {
            var reserved = _reserved.GetValueOrDefault(worker.Id);

            // A slot asks for work before its last report is stored, so its asking is the better count while all runs
            // take one core.
            var countsCores = worker.Device == "cpu" && (reserved.HasWideRun || needs.Cpus > 1);
            return Math.Round(reserved.Memory) + needs.MemoryBytes <= worker.MemoryBytes
                && (!countsCores || Math.Ceiling(reserved.Cpus - 1e-6) + needs.Cpus <= worker.Slots);
        }

        public void Add(SweepQueue queue, string workerId)
        {
            _slots[queue] = Slots(queue) + queue.Needs.Cpus;
            Reserve(workerId, queue.Needs, share: 1);
        }

        private void Reserve(string workerId, Needs needs, double share)
        {
            var (memory, cpus, hasWideRun) = _reserved.GetValueOrDefault(workerId);
            _reserved[workerId] = new(
                memory + (share * needs.MemoryBytes),
                cpus + (share * needs.Cpus),
                hasWideRun || needs.Cpus > 1);
        }

        private readonly record struct Reserved(double Memory, double Cpus, bool HasWideRun);
    }
}
