using SpdBench.Contracts;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Service;

/// <summary>What the scheduler knows and the database does not. Stored results stay readable without it.</summary>
public sealed class ClusterView(TimeProvider time)
{
    private static readonly TimeSpan Fresh = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private Reading? _latest;

    /// <summary>Null until this process's silo has started, and in commands that have none.</summary>
    public IGrainFactory? Grains { get; set; }

    /// <summary>The external programs of this process's own worker, which count before it has joined.</summary>
    public IReadOnlyDictionary<string, string> LocalPrograms { get; set; } = new Dictionary<string, string>();

    /// <summary>Null when no scheduler answers.</summary>
    public Task<IReadOnlyList<WorkerStatus>?> WorkersAsync()
    {
        if (_latest is not { } reading || (reading.Workers.IsCompleted && time.GetElapsedTime(reading.Taken) > Fresh))
        {
            _latest = reading = new Reading(AskAsync(), time.GetTimestamp());
        }

        return reading.Workers;
    }

    /// <summary>Spares a change the second that the scheduler would take to notice it.</summary>
    public void Wake() => Grains?.Scheduler().WakeAsync().Ignore();

    private async Task<IReadOnlyList<WorkerStatus>?> AskAsync()
    {
        try
        {
            return Grains is null ? null : await Grains.Scheduler().WorkersAsync().WaitAsync(Patience, time);
        }
        catch (Exception error) when (error is TimeoutException or OrleansException or OperationCanceledException)
        {
            return null;
        }
    }

    private sealed record Reading(Task<IReadOnlyList<WorkerStatus>?> Workers, long Taken);
}
