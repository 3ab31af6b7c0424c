using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace SpdBench.Sweeps.Searches;

/// <summary>How far the search of one training set has come. Every score in it is of validation samples.</summary>
public sealed record SearchReport
{
    public required string Dataset { get; init; }

    public required string Config { get; init; }

    /// <summary>The outer fold; null when the protocol has only one.</summary>
    public string? Fold { get; init; }

    /// <summary>The seeds that have this training set, and so share the search.</summary>
    public required IReadOnlyList<long> Seeds { get; init; }

    public required string Metric { get; init; }

    /// <summary>Whether a trial's score is of its inner folds' predictions together, and not their mean.</summary>
    public bool Pooled { get; init; }

    /// <summary>The <c>search</c> of the sweep file, with defaults filled in.</summary>
    public required JsonObject Settings { get; init; }

    /// <summary>Whether the last trial has ended. Until then, the best is the best so far.</summary>
    public bool Finished { get; init; }

    /// <summary>The number of the best trial; null while none has a score.</summary>
    public int? BestTrial { get; init; }

    /// <summary>The best trial's value of each <c>step.parameter</c>.</summary>
    public JsonObject? Best => Leader?.Parameters;

    public double? BestScore => Leader?.Score;

    public IReadOnlyList<Trial> Trials { get; init; } = [];

    [JsonIgnore]
    public Trial? Leader => BestTrial is { } number ? Trials[number - 1] : null;

    /// <summary>The seeds, or how many there are.</summary>
    [JsonIgnore]
    public string SeedsText =>
        Seeds.Count <= 3 ? string.Join(", ", Seeds) : $"{Seeds[0]} and {Seeds.Count - 1:N0} more";
}
