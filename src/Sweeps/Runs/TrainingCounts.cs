namespace SpdBench.Sweeps.Runs;

/// <summary>
/// How many of a run's training samples a step left out as artefacts. They are stored with its metrics, under names
/// that no sweep can ask for.
/// </summary>
public readonly record struct TrainingCounts(int Dropped, int Samples)
{
    private const string DroppedName = "training:dropped";
    private const string SamplesName = "training:samples";

    public IEnumerable<KeyValuePair<string, double>> ToMetrics() =>
        [new(DroppedName, Dropped), new(SamplesName, Samples)];

    /// <summary>Null if the run has no step that drops samples.</summary>
    internal static TrainingCounts? In(IReadOnlyDictionary<string, double> metrics) =>
        metrics.TryGetValue(DroppedName, out var dropped) ? new((int)dropped, (int)metrics[SamplesName]) : null;

    /// <summary>A note for the row of these runs.</summary>
    internal static string? Describe(IEnumerable<RunRow> runs)
    {
        var counts = runs.Select(run => run.Traits?.Training).OfType<TrainingCounts>().ToList();
        return counts.Count == 0 ? null
            : counts.TrueForAll(each => each.Dropped == 0) ? "potato dropped no sample"
            : $"potato dropped on average {counts.Average(each => each.Dropped):0.#} of "
                + $"{counts.Average(each => each.Samples):0.#} "
                + $"training samples, and at most {counts.Max(each => each.Dropped)}; every test sample is scored";
    }
}
