using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Storage.Model;

/// <summary>One piece of work, by its identity, whichever sweeps want it.</summary>
public sealed class RunEntity
{
    public required string Id { get; init; }

    public required string JobId { get; init; }

    public long Seed { get; init; }

    public string? Fold { get; init; }

    public RunState State { get; set; }

    /// <summary>The number of the latest attempt.</summary>
    public int Attempts { get; set; }

    /// <summary>Attempts that crashed or were lost since the run was last asked for.</summary>
    public int Losses { get; set; }

    /// <summary>Who holds the lease.</summary>
    public string? WorkerId { get; set; }

    /// <summary>Whether its failure would only repeat itself, and so is a result like any other.</summary>
    public bool FailsAlways { get; set; }

    public string? Error { get; set; }

    /// <summary>Name → value, as JSON.</summary>
    public string? Metrics { get; set; }

    /// <summary>A JSON list; null when there are none.</summary>
    public string? Warnings { get; set; }

    public double? Seconds { get; set; }

    public double? EpochSeconds { get; set; }

    public DateTime? FinishedAt { get; set; }

    /// <summary>The hash of the latest saved state.</summary>
    public string? Checkpoint { get; set; }

    /// <summary>Whether its checkpoint outlives its success, for a search to promote it.</summary>
    public bool KeepsCheckpoint { get; init; }

    internal double? Score(string metric) =>
        Metrics is not null && Sweeps.Json.Read<Dictionary<string, double>>(Metrics).TryGetValue(metric, out var score)
            ? score
            : null;
}

public sealed class JobEntity
{
    public required string Id { get; init; }

    /// <summary><see cref="Sweeps.Plans.JobSpec"/> as JSON.</summary>
    public required string Spec { get; init; }
}

public sealed class AttemptEntity
{
    public required string RunId { get; init; }

    public int Number { get; init; }

    public required string Worker { get; init; }

    public DateTime StartedAt { get; init; }

    public DateTime? EndedAt { get; set; }

    public Ending? Ending { get; set; }

    public string? Error { get; set; }

    /// <summary>Curves, predictions and log: see <see cref="RunDetailEntity"/>.</summary>
    public bool HasDetail { get; set; }
}

/// <summary>An attempt's curves, predictions and log, kept out of the tables that lists read.</summary>
public sealed class RunDetailEntity
{
    public required string RunId { get; init; }

    public int Attempt { get; init; }

    /// <summary>See <see cref="PackedDetail"/>. Empty when it is in <see cref="File"/>.</summary>
    public required byte[] Packed { get; init; }

    /// <summary>The hash of the stored file that holds a large detail.</summary>
    public string? File { get; init; }
}
