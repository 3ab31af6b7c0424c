namespace SpdBench.Sweeps.Runs;

/// <summary>One run as a sweep sees it.</summary>
public sealed record RunRow
{
    /// <summary>The run's identity, shared by every sweep that wants the same work.</summary>
    public required string Id { get; init; }

    public required string Dataset { get; init; }

    public required string Config { get; init; }

    public required long Seed { get; init; }

    public string? Fold { get; init; }

    /// <summary>The subject that the run counts towards, where a table's n is over subjects.</summary>
    public string? Unit { get; init; }

    /// <summary>Whether it is tested on the held-out subjects, and so stays out of the cross-validation's rows.</summary>
    public bool HeldOut { get; init; }

    public required RunState State { get; init; }

    /// <summary>Whether it had already finished when this sweep asked for it.</summary>
    public bool Reused { get; init; }

    public int Attempts { get; init; }

    public IReadOnlyDictionary<string, double> Metrics { get; init; } = System.Collections.ObjectModel.ReadOnlyDictionary<string, double>.Empty;

    public double? Seconds { get; init; }

    public double? EpochSeconds { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public string? Error { get; init; }
}
