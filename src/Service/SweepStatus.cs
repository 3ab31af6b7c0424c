using SpdBench.Storage.Model;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Service;

/// <summary>How far a sweep has come.</summary>
public sealed record SweepStatus(
    string Id, string Name, SweepState State, int Queued, int Running, int Succeeded, int Failed, int Cancelled)
{
    public int Total => Queued + Running + Succeeded + Failed + Cancelled;

    /// <summary>The most trials' runs that its searches may still queue. Those queued so far count like any other.</summary>
    public int ToCome { get; init; }

    public string? Paper { get; init; }

    public int Priority { get; init; }

    public string? SubmittedBy { get; init; }

    public DateTime CreatedAt { get; init; }

    public DateTime? FinishedAt { get; init; }

    /// <summary>Rises with every change to the sweep or its runs.</summary>
    public long Revision { get; init; }

    /// <summary>From 0 to 1, runs under way counted in part.</summary>
    public double Progress { get; init; }

    public double? SecondsRemaining { get; init; }

    /// <summary>Why no worker takes its queued runs; null when one can.</summary>
    public string? Stalled { get; init; }

    /// <param name="workers">Null when that is not known.</param>
    internal static SweepStatus Of(SweepEntity sweep, IReadOnlyList<WorkerStatus>? workers)
    {
        var status = new SweepStatus(
            sweep.Id, sweep.Name, sweep.State, sweep.Queued, sweep.Running, sweep.Succeeded, sweep.Failed, sweep.Cancelled)
        {
            ToCome = sweep.RunsToCome,
            Paper = sweep.Paper,
            Priority = sweep.Priority,
            SubmittedBy = sweep.SubmittedBy,
            CreatedAt = sweep.CreatedAt,
            FinishedAt = sweep.FinishedAt,
            Revision = sweep.Revision,
        };
        var alive = workers?.Where(worker => worker.Alive).ToList() ?? [];
        var held = alive.SelectMany(worker => worker.Runs).Where(run => run.SweepId == sweep.Id).ToList();

        // Heartbeats lag behind the database, and may still name runs that have ended.
        var underWay = held.Count <= sweep.Running ? held.Sum(run => run.Progress) : 0;
        status = status with
        {
            Progress = (sweep.Succeeded + sweep.Failed + underWay) / Math.Max(1, status.Total + status.ToCome),
        };
        if (sweep.State != SweepState.Running || workers is null)
        {
            return status;
        }

        var needs = Json.Read<Needs>(sweep.Needs);
        var slots = alive.Where(worker => needs.Unmet(worker.Worker) is null).Sum(worker => worker.Worker.Slots);
        if (slots == 0)
        {
            return status with { Stalled = sweep.Queued == 0 ? null : WhyStalled(needs, alive) };
        }

        var secondsEach = sweep.Succeeded > 0 ? sweep.Seconds / sweep.Succeeded
            : underWay > 0 ? held.Sum(run => run.Seconds) / underWay
            : (double?)null;
        var left = sweep.Queued + sweep.Running + sweep.RunsToCome - underWay;
        return status with { SecondsRemaining = secondsEach * left / Math.Clamp(sweep.Running, 1, slots) };
    }

    private static string WhyStalled(Needs needs, List<WorkerStatus> alive) => alive.Count == 0
        ? "No worker is connected. Start one with 'spdbench worker', or give the server --slots."
        : $"No worker can take these runs: they need {string.Join(", and ", alive.Select(worker => needs.Unmet(worker.Worker)).Distinct().Take(3))}.";
}
