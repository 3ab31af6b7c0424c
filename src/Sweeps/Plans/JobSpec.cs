using System.Text.Json.Nodes;

namespace SpdBench.Sweeps.Plans;

/// <summary>What the runs of one configuration on one data set have in common. With a seed and a fold, it is all a worker needs.</summary>
/// <param name="TuneMetric">What the search maximises; null without one, so that the metrics asked for do not change a run.</param>
public sealed record JobSpec(string DataHash, JsonObject Protocol, IReadOnlyList<StepSpec> Pipeline, JsonObject? Tune = null, string? TuneMetric = null);
