using System.Text.Json.Nodes;

namespace SpdBench.Sweeps;

public enum SweepState
{
    Running,
    Paused,
    Cancelled,

    /// <summary>Every run has ended, some perhaps by failing.</summary>
    Completed,
}

/// <summary>A validated sweep without its runs: all that a report needs to say what was compared.</summary>
public sealed record SweepOutline
{
    public required string Name { get; init; }

    /// <summary>The id of the published table to compare with.</summary>
    public string? Paper { get; init; }

    /// <summary>In points; overrides the table's.</summary>
    public double? Margin { get; init; }

    /// <summary>Each data set with its configurations, in the file's order.</summary>
    public required IReadOnlyList<OutlineDataset> Datasets { get; init; }
}

public sealed record OutlineDataset
{
    public required string Name { get; init; }

    public required string Hash { get; init; }

    public required int Samples { get; init; }

    /// <summary>Empty for regression.</summary>
    public required IReadOnlyList<string> Classes { get; init; }

    /// <summary>0 when the samples name no subjects.</summary>
    public int Subjects { get; init; }

    public bool Generated { get; init; }

    /// <summary>With defaults filled in, keyed as in a sweep file: <c>{"kind": "kfold", "folds": 5, "per": "subject", …}</c>.</summary>
    public required JsonObject Protocol { get; init; }

    /// <summary>The first is the headline.</summary>
    public required IReadOnlyList<string> Metrics { get; init; }

    public required IReadOnlyList<OutlineConfig> Configs { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <param name="Tune">The search inside each training set, keyed as in a sweep file.</param>
public sealed record OutlineConfig(string Name, IReadOnlyList<StepSpec> Pipeline, JsonObject? Tune = null);

/// <param name="Parameters">With defaults filled in and keys sorted.</param>
public sealed record StepSpec(string Name, int Version, JsonObject Parameters);
