namespace SpdBench.Sweeps.Reports;

/// <summary>One of a row's n values: a subject's mean, a run's score, or the score of a seed's pooled runs.</summary>
/// <param name="RunId">Null unless it is the score of a single run.</param>
public readonly record struct ScorePoint(double Value, string? Subject, long? Seed, string? Fold, string? RunId)
{
    /// <summary>Such as "subject 3" or "seed 0, fold 2".</summary>
    public string Text =>
        Subject is not null ? $"subject {Subject}" : $"seed {Seed}{(Fold is null ? "" : $", fold {Fold}")}";
}
