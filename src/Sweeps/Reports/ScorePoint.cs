using SpdBench.Sweeps.Runs;

namespace SpdBench.Sweeps.Reports;

/// <summary>One of a row's n values: a subject's mean, a run's score, or the score of a seed's pooled runs.</summary>
/// <param name="RunId">Null unless it is the score of a single run.</param>
public readonly record struct ScorePoint(double Value, string? Subject, long? Seed, string? Fold, string? RunId)
{
    internal string UnitName { get; init; } = "subject";

    /// <summary>Such as "subject 3" or "seed 0, fold 2".</summary>
    public string Text =>
        Subject is not null ? $"{UnitName} {Subject}" : $"seed {Seed}{(Fold is null ? "" : $", fold {Fold}")}";

    internal static IEnumerable<ScorePoint> Of(RowSource row)
    {
        var scores = row.Scores.Observations;
        if (row.Pooled)
        {
            return scores.Select(each => new ScorePoint(each.Score, null, each.Seed, null, null));
        }

        // The scores are those of these runs, in the same order.
        IEnumerable<RunRow> runs = row.Unscored == 0
            ? row.Runs.Succeeded
            : row.Runs.Succeeded.Where(run => run.Score(row.Metric) is not null);
        var points = scores.Zip(
            runs, (each, run) => new ScorePoint(each.Score, each.Unit, each.Seed, each.Fold, run.Id));
        return scores is [{ Unit: not null }, ..]
            ? points.GroupBy(point => point.Subject ?? "", (subject, own) => MeanOf(subject, [.. own]))
                .Select(point => point with { UnitName = row.Dataset.UnitName })
            : points;
    }

    private static ScorePoint MeanOf(string subject, List<ScorePoint> runs) =>
        new(runs.Average(run => run.Value), subject, null, null, runs is [var only] ? only.RunId : null);
}
