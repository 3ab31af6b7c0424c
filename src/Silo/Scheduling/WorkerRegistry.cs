using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Silo.Scheduling;

/// <summary>Who has been heard from. Kept in memory only: heartbeats rebuild it within seconds.</summary>
internal sealed class WorkerRegistry(TimeProvider time, SchedulerOptions options)
{
    /// <summary>A silent worker stays listed this long, so that someone notices.</summary>
    private static readonly TimeSpan Remembered = TimeSpan.FromMinutes(10);

    private readonly Dictionary<string, WorkerStatus> _workers = [];

    public IEnumerable<WorkerInfo> Alive => _workers.Values.Where(IsAlive).Select(status => status.Worker);

    /// <summary>True when the worker is new, or back from silence.</summary>
    public bool Heard(WorkerInfo worker, HeldRun[] held)
    {
        var known = Find(worker.Id) is not null;
        _workers[worker.Id] = new WorkerStatus(worker, Now, Alive: true, held);
        return !known;
    }

    /// <summary>The worker, if it is alive.</summary>
    public WorkerInfo? Find(string id) => _workers.TryGetValue(id, out var status) && IsAlive(status) ? status.Worker : null;

    public void Forget(string id) => _workers.Remove(id);

    public WorkerStatus[] List()
    {
        foreach (var (id, _) in _workers.Where(pair => Now - pair.Value.LastHeartbeat > Remembered))
        {
            _workers.Remove(id);
        }

        return
        [
            .. _workers.Values.Select(status => IsAlive(status) ? status : status with { Alive = false, Runs = [] })
            .OrderBy(status => status.Worker.Name, StringComparer.Ordinal),
        ];
    }

    private DateTime Now => time.GetUtcNow().UtcDateTime;

    private bool IsAlive(WorkerStatus status) => Now - status.LastHeartbeat < options.LeaseTimeout;
}
