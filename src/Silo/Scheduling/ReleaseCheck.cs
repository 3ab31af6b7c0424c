using Microsoft.Extensions.Logging;
using SpdBench.Contracts;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Silo.Scheduling;

/// <summary>
/// Turns away workers of another protocol. They would pass over what they do not know in a job, and store a different
/// computation under its identity. Every release prints the error that its heartbeat gets.
/// </summary>
internal sealed partial class ReleaseCheck(ILogger<ReleaseCheck> logger)
{
    private const int MaxRemembered = 10_000;

    private readonly Dictionary<string, string> _refusals = [];

    public void Admit(WorkerInfo worker)
    {
        if (Cluster.Mismatch(worker.Protocol, server: Cluster.Protocol) is not { } refusal)
        {
            _refusals.Remove(worker.Id);
            return;
        }

        if (_refusals.Count >= MaxRemembered)
        {
            _refusals.Clear();
        }

        if (_refusals.TryAdd(worker.Id, refusal))
        {
            LogRefused(worker.Name, refusal);
        }

        throw new InvalidOperationException(refusal);
    }

    public void Admit(string workerId)
    {
        if (_refusals.TryGetValue(workerId, out var refusal))
        {
            throw new InvalidOperationException(refusal);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Worker {Worker} gets no runs: {Refusal}")]
    private partial void LogRefused(string worker, string refusal);
}
