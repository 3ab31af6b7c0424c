using System.Text.Json.Serialization;
using SpdBench.Sweeps.Metrics;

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

    /// <summary>For a trial of a search, its number. Its metrics are then of validation samples.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Trial { get; init; }

    public required RunState State { get; init; }

    /// <summary>Whether it had already finished when this sweep asked for it.</summary>
    public bool Reused { get; init; }

    public int Attempts { get; init; }

    public IReadOnlyDictionary<string, double> Metrics { get; init; } = System.Collections.ObjectModel.ReadOnlyDictionary<string, double>.Empty;

    public double? Seconds { get; init; }

    public double? EpochSeconds { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public string? Error { get; init; }

    /// <summary>Set by <see cref="Slim"/>, for a run that has succeeded.</summary>
    [JsonIgnore]
    public RunTraits? Traits { get; init; }

    public double? Score(string metric) => Metrics.TryGetValue(metric, out var score) ? score : null;

    /// <summary>
    /// A run stores every metric, some hundreds with many classes; a report keeps those that were asked for, and the
    /// traits.
    /// </summary>
    /// <param name="published">The name under which the paper's own score is stored.</param>
    public RunRow Slim(IEnumerable<string> metrics, string? published = null)
    {
        if (Metrics.Count == 0)
        {
            return this;
        }

        var traits = RunTraits.Of(Metrics, published);
        var kept = metrics.Where(
            metric => Metrics.ContainsKey(metric) && !(traits.ClassesTested == 1 && ScoreMetric.NeedsTwoClasses(metric)));
        return this with { Metrics = kept.ToDictionary(metric => metric, metric => Metrics[metric]), Traits = traits };
    }
}
