using SpdBench.Sweeps;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Storage.Model;

/// <summary>A sweep's state and counts. Its bulky, unchanging part is <see cref="SweepTextEntity"/>.</summary>
public sealed class SweepEntity
{
    public required string Id { get; init; }

    public required string Name { get; init; }

    public string? Paper { get; init; }

    public SweepState State { get; set; }

    public int Priority { get; set; }

    /// <summary><see cref="Sweeps.Scheduling.Needs"/> as JSON.</summary>
    public required string Needs { get; set; }

    /// <summary>The same for two submissions that name the same runs in the same way.</summary>
    public required string Fingerprint { get; init; }

    public string? IdempotencyKey { get; init; }

    public string? SubmittedBy { get; init; }

    public DateTime CreatedAt { get; init; }

    public DateTime? FinishedAt { get; set; }

    /// <summary>Rises with every change to the sweep or its runs.</summary>
    public long Revision { get; set; }

    public int Queued { get; set; }

    public int Running { get; set; }

    public int Succeeded { get; set; }

    public int Failed { get; set; }

    public int Cancelled { get; set; }

    /// <summary>The sum over the runs that succeeded.</summary>
    public double Seconds { get; set; }

    /// <summary>Searches that are not decided.</summary>
    public int OpenSearches { get; set; }

    /// <summary>The most trials' runs that its searches may still queue.</summary>
    public int RunsToCome { get; set; }

    internal int Total => Queued + Running + Succeeded + Failed + Cancelled;

    /// <summary>A search cannot go on while some of the sweep's runs are cancelled.</summary>
    internal bool IsSearching => OpenSearches > 0 && Cancelled == 0 && State != SweepState.Cancelled;

    internal void Count(RunState state, int change) => _ = state switch
    {
        RunState.Queued => Queued += change,
        RunState.Running => Running += change,
        RunState.Succeeded => Succeeded += change,
        RunState.Failed => Failed += change,
        _ => Cancelled += change,
    };

    /// <summary>Ends the sweep when its last run has ended, and reopens it when one is queued again.</summary>
    internal void Settle(DateTime now)
    {
        var open = Queued + Running > 0 || IsSearching;
        State = (State, open) switch
        {
            (SweepState.Completed or SweepState.Cancelled, true) => SweepState.Running,
            (_, false) => Cancelled + OpenSearches > 0 ? SweepState.Cancelled : SweepState.Completed,
            _ => State,
        };
        FinishedAt = open ? null : FinishedAt ?? now;
    }
}

public sealed class SweepTextEntity
{
    public required string SweepId { get; init; }

    /// <summary><see cref="SweepOutline"/> as JSON.</summary>
    public required string Outline { get; init; }

    /// <summary>The sweep file as it was written.</summary>
    public required string Source { get; init; }
}
