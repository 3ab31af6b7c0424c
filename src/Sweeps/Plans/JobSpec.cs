using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Sweeps.Plans;

/// <summary>
/// What the runs of one configuration on one data set have in common. With a seed and a fold, it is all a worker needs.
/// </summary>
/// <param name="TuneMetric">
/// What the search maximises; null without one, so that the metrics asked for do not change a run.
/// </param>
public sealed record JobSpec(
    string DataHash, JsonObject Protocol, IReadOnlyList<StepSpec> Pipeline, JsonObject? Tune = null, string? TuneMetric = null)
{
    /// <summary>
    /// The sets of rows that the protocol's <c>keep_together</c> holds on one side. They are found once, when the sweep
    /// is planned.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<int[]>? Together { get; init; }

    /// <summary>
    /// For <c>time_kfold</c>, each row's place in time, where overlaps show that the rows are in another order.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int[]? TimeOrder { get; init; }

    /// <summary>Null unless its runs are trials of a search.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TrialSpec? Trial { get; init; }
}
