using SpdBench.Storage.Ledger;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Silo.Scheduling;

/// <summary>
/// Where unfinished runs have crashed. A worker with a full disk is always the first to be free,
/// and would otherwise use up every run's attempts while healthy ones are busy.
/// </summary>
internal sealed class CrashRecord
{
    private const int MaxRuns = 100_000;

    private readonly Dictionary<string, HashSet<string>> _workersByRun = [];

    public void Note(Outcome outcome, string? workerId)
    {
        if (outcome.Ending is Ending.Succeeded or Ending.Failed)
        {
            _workersByRun.Remove(outcome.RunId);
        }
        else if (outcome.Ending == Ending.Crashed && workerId is not null && _workersByRun.Count < MaxRuns)
        {
            _workersByRun.TryAdd(outcome.RunId, []);
            _workersByRun[outcome.RunId].Add(workerId);
        }
    }

    /// <summary>A worker may have a run that crashed on it again only when every other that could take it has tried.</summary>
    public Func<QueuedRun, bool> Allowed(WorkerInfo worker, Needs needs, WorkerRegistry workers) => run =>
        !_workersByRun.TryGetValue(run.RunId, out var tried) || !tried.Contains(worker.Id)
        || workers.Alive.All(other => tried.Contains(other.Id) || needs.Unmet(other) is not null);
}
