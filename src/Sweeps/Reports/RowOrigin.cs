using SpdBench.Sweeps.Runs;

namespace SpdBench.Sweeps.Reports;

/// <summary>
/// The runs behind a row. Few readers need their scores one by one, so those are worked out again and not kept.
/// </summary>
internal sealed class RowOrigin(RowSource source)
{
    private readonly OutlineDataset _dataset = source.Dataset;
    private readonly RunGroup _runs = source.Runs;
    private readonly string _metric = source.Metric;
    private readonly RowScores? _pooled = source.Pooled ? source.Scores : null;

    /// <summary>The runs that should count towards the score and do not, for whatever reason.</summary>
    public int Missing { get; } = source.Runs.Failed + source.Runs.Pending + source.Runs.Cancelled + source.Unscored;

    public RowScores Scores() => _pooled ?? _runs.Scores(_metric).On(_dataset);

    public IEnumerable<ScorePoint> Points()
    {
        if (_pooled is not null)
        {
            return _pooled.Observations.Select(each => new ScorePoint(each.Score, null, each.Seed, null, null));
        }

        var scored = _runs.Succeeded.Where(run => run.Score(_metric) is not null);
        return _runs.Units > 0
            ? scored.GroupBy(run => run.Unit ?? "", (subject, runs) => OfSubject(subject, [.. runs]))
            : scored.Select(run => new ScorePoint(run.Metrics[_metric], null, run.Seed, run.Fold, run.Id));
    }

    private ScorePoint OfSubject(string subject, List<RunRow> runs) =>
        new(runs.Average(run => run.Metrics[_metric]), subject, null, null, runs is [var only] ? only.Id : null);
}
