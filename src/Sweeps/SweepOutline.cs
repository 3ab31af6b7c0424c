using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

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

    /// <summary>What a run's model saw of its test subjects.</summary>
    public Exposure? ExposureOf(Runs.RunRow run)
    {
        var configs = Datasets.FirstOrDefault(dataset => dataset.Name == run.Dataset)?.Configs;
        var config = configs?.FirstOrDefault(config => config.Name == run.Config);
        return run.HeldOut ? config?.SawOfHeldOut : config?.Saw;
    }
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

    /// <summary>
    /// With defaults filled in, keyed as in a sweep file: <c>{"kind": "kfold", "folds": 5, "per": "subject", …}</c>.
    /// </summary>
    public required JsonObject Protocol { get; init; }

    /// <summary>What a run's unit names: a subject, unless the data are of one.</summary>
    internal string UnitName => Subjects > 1 ? "subject" : (string?)(Protocol["per"] ?? Protocol["by"]) ?? "subject";

    /// <summary>The first is the headline.</summary>
    public required IReadOnlyList<string> Metrics { get; init; }

    public required IReadOnlyList<OutlineConfig> Configs { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Of one sample.</summary>
    public IReadOnlyList<int>? Shape { get; init; }

    /// <summary>The size of the test set, where the data bring their own split.</summary>
    public int? TestSamples { get; init; }

    /// <summary>The keys that change the signals, such as <c>filter</c>; null for an upload, whose past is not known.</summary>
    public JsonObject? Preparation { get; init; }

    /// <summary>The same for two data sets of one sweep that are read from the same files, however they are prepared.</summary>
    public string? Origin { get; init; }

    /// <summary>Hashes of a few samples. Data sets that have one in common share samples.</summary>
    public IReadOnlyList<long> SampleMarks { get; init; } = [];

    /// <summary>Whether consecutive samples overlap or resemble one another, and so are not independent.</summary>
    public bool NeighboursRelated { get; init; }

    /// <summary>Whether the targets of some test set hardly vary, so that its R² means nothing.</summary>
    public bool NarrowTargets { get; init; }

    /// <summary>What planning found that should make a reader doubt a score.</summary>
    public IReadOnlyList<Check> Checks { get; init; } = [];

    /// <summary>Null unless it is one point of a curve.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CurvePlace? Curve { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public PermutationTest? Permutations { get; init; }

    /// <summary>Whether each seed draws its own folds.</summary>
    internal bool SplitFollowsSeed =>
        (bool?)Protocol["shuffle"] == true || ((string?)Protocol["kind"] == "holdout" && Protocol["split_seed"] is null);
}

/// <param name="Tune">The search inside each training set, keyed as in a sweep file.</param>
public sealed record OutlineConfig(string Name, IReadOnlyList<StepSpec> Pipeline, JsonObject? Tune = null)
{
    /// <summary>The layers of a <c>network</c> step; with a search, those of its first candidate.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<OutlineLayer>? Layers { get; init; }

    /// <summary>The search across the cluster, keyed as in a sweep file. Its winners change the pipeline.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public JsonObject? Search { get; init; }

    /// <summary>What it sees of the test subjects of the cross-validation; null if there is nothing to say.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Exposure? Saw { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Exposure? SawOfHeldOut { get; init; }
}

/// <param name="Depth">How many layers it lies inside.</param>
/// <param name="Gives">The kind of its output, such as <c>signals</c>.</param>
/// <param name="Shape">Of its output for one sample.</param>
/// <param name="Weights">Its own, without those of the layers inside it.</param>
public sealed record OutlineLayer(string Name, int Depth, string Gives, IReadOnlyList<int> Shape, long Weights);

/// <param name="Parameters">With defaults filled in and keys sorted.</param>
public sealed record StepSpec(string Name, int Version, JsonObject Parameters);
