using SpdBench.Sweeps.Runs;

namespace SpdBench.Storage.Model;

/// <summary>
/// A run's place in a sweep. It has a state of its own, since one sweep may cancel a run that another still wants.
/// </summary>
public sealed class SweepRunEntity
{
    public required string SweepId { get; init; }

    /// <summary>The order in which the sweep's runs start.</summary>
    public int Position { get; init; }

    public required string RunId { get; set; }

    public RunEntity Run { get; init; } = null!;

    public required string Dataset { get; init; }

    public required string Config { get; init; }

    public long Seed { get; init; }

    public string? Fold { get; init; }

    public string? Unit { get; init; }

    public bool HeldOut { get; init; }

    /// <summary>The search of which it is a trial, or whose winner it tests.</summary>
    public string? SearchId { get; set; }

    /// <summary>The trial's number; null for a run that is tested, and so counts in the report's rows.</summary>
    public int? Trial { get; set; }

    /// <summary>Whether its run is a placeholder for a search's winner. It counts as queued, and is never leased.</summary>
    public bool Waiting { get; set; }

    public RunState State { get; set; }

    public bool Reused { get; set; }

    /// <summary>The headline metric's name.</summary>
    public required string Metric { get; init; }

    /// <summary>The headline metric's value, here so that the database can sort by it.</summary>
    public double? Score { get; set; }

    /// <summary>The sweep's revision at the last change, so that a report can fetch only what is new.</summary>
    public long Revision { get; set; }
}
