using SpdBench.Sweeps.Runs;

namespace SpdBench.Sweeps.Scheduling;

/// <summary>How an attempt ended. The numbers are stored.</summary>
public enum Ending
{
    Succeeded = 0,

    /// <summary>A numerical or data error, which another attempt would repeat.</summary>
    Failed = 1,

    TimedOut = 2,

    /// <summary>Its process died, or its machine failed it. Tried again, a bounded number of times.</summary>
    Crashed = 3,

    /// <summary>Its worker fell silent. Tried again, a bounded number of times.</summary>
    Lost = 4,

    /// <summary>Its worker stopped in good order. Tried again, however often.</summary>
    HandedBack = 5,

    Cancelled = 6,

    /// <summary>Another attempt delivered the result first.</summary>
    Superseded = 7,
}

/// <summary>A worker's report of one attempt.</summary>
public sealed record Outcome(string RunId, int Attempt, Ending Ending)
{
    public RunResult? Result { get; init; }

    /// <summary>A <see cref="RunDetail"/>, packed by <see cref="PackedDetail"/>.</summary>
    public byte[]? Detail { get; init; }

    /// <summary>In place of a large <see cref="Detail"/>, the hash of the file as which it has been sent.</summary>
    public string? DetailFile { get; init; }

    public string? Error { get; init; }

    /// <summary>The limit that was exceeded.</summary>
    public double? TimeLimitSeconds { get; init; }

    /// <summary>Whether it crashed because a trial's program failed, which says little of the machine.</summary>
    public bool CandidateFailed { get; init; }
}
