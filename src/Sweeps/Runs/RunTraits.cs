namespace SpdBench.Sweeps.Runs;

/// <summary>What a report needs of all the metrics that a run stores, besides those that the sweep asked for.</summary>
/// <param name="ClassesTested">How many classes occur in the test set.</param>
/// <param name="HasR2">Whether the test set has targets that differ.</param>
/// <param name="Signature">
/// The same, within one process, for two runs that predict the same; nearly always different otherwise.
/// </param>
/// <param name="AsPublished">The score by the paper's own scoring.</param>
public readonly record struct RunTraits(int ClassesTested, bool HasR2, int Signature, double? AsPublished)
{
    public TrainingCounts? Training { get; init; }

    /// <param name="published">The name under which the paper's own score is stored.</param>
    public static RunTraits Of(IReadOnlyDictionary<string, double> metrics, string? published = null)
    {
        var classes = 0;
        var signature = new HashCode();
        foreach (var (name, value) in metrics)
        {
            var isRecall = name.StartsWith("recall:", StringComparison.Ordinal);
            classes += isRecall ? 1 : 0;
            if (isRecall || name is "accuracy" or "macro_f1" or "kappa" or "mae" or "rmse")
            {
                signature.Add(value);
            }
        }

        return new(
            classes,
            metrics.ContainsKey("r2"),
            signature.ToHashCode(),
            published is not null && metrics.TryGetValue(published, out var score) ? score : null)
        {
            Training = TrainingCounts.In(metrics),
        };
    }
}
