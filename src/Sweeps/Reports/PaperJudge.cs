using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Sweeps.Reports;

/// <summary>Sets rows beside a published table and gives each its verdict.</summary>
/// <param name="points">The margin.</param>
internal sealed class PaperJudge(PaperTable paper, double points)
{
    private readonly Dictionary<string, PaperDataset> _datasets = paper.Datasets.ToDictionary(dataset => PaperTable.Key(dataset.Name));
    private readonly Dictionary<(string, string, string), PaperCell> _cells = paper.Cells.ToDictionary(cell => PaperTable.Key(cell.Dataset, cell.Config, cell.Metric));
    private readonly ILookup<string, PaperCell> _cellsByDataset = paper.Cells.ToLookup(cell => PaperTable.Key(cell.Dataset));

    public ReportRow Judge(ReportRow row, RunGroup runs, OutlineDataset dataset, OutlineConfig config)
    {
        if (!_cells.TryGetValue(PaperTable.Key(row.Dataset, row.Config, row.Metric), out var cell))
        {
            return dataset.Generated ? row with { Verdict = Verdict.NotComparable, Reason = Conditions.Generated, Notes = [Conditions.Generated, .. row.Notes] } : row;
        }

        var departures = Conditions.Compare(dataset, config, _datasets.GetValueOrDefault(PaperTable.Key(cell.Dataset)) ?? new() { Name = cell.Dataset }, cell).ToList();
        var difference = row.Mean is { } mean ? Difference.Of(runs, new Summary(mean, row.Std ?? 0, row.N), cell) : null;

        // An error has no points, so its margin is that many percent of the published figure.
        var margin = points / 100 * (Metric.HigherIsBetter(row.Metric) ? 1 : cell.Mean);
        var (verdict, reason) = departures.Exists(departure => departure.Decisive)
            ? (Verdict.NotComparable, string.Join("; ", departures.Where(departure => departure.Decisive).Select(departure => departure.Note)))
            : Decide(row, difference, margin);
        return row with
        {
            Paper = new(cell.Mean, cell.Std, cell.N, cell.SpreadOver, cell.Max, cell.EpochSeconds),
            Difference = difference?.Value,
            Interval = difference?.Interval,
            Margin = margin,
            Verdict = verdict,
            Reason = reason,
            Notes = [.. departures.Select(departure => departure.Note), .. row.Notes, .. cell.Note is null ? [] : new[] { cell.Note }],
        };
    }

    public IEnumerable<PaperCell> PublishedOnly(OutlineDataset dataset)
    {
        var run = dataset.Configs.Select(config => PaperTable.Key(config.Name)).ToHashSet();
        return _cellsByDataset[PaperTable.Key(dataset.Name)]
            .Where(cell => dataset.Metrics.Contains(cell.Metric) && !run.Contains(PaperTable.Key(cell.Config)))
            .Select(cell => cell with { Dataset = dataset.Name, Folds = null });
    }

    /// <summary>Why none of a data set's rows has a published figure beside it.</summary>
    public string Mismatch(OutlineDataset dataset)
    {
        var cells = _cellsByDataset[PaperTable.Key(dataset.Name)].ToList();
        var (what, published) = cells.Count == 0 ? ("data sets", _cellsByDataset.Select(group => group.First().Dataset))
            : cells.Exists(cell => dataset.Metrics.Contains(cell.Metric)) ? ("configurations there", cells.Select(cell => cell.Config))
            : ("metrics there", cells.Select(cell => cell.Metric));
        return $"{dataset.Name}: no row matches {paper.Id}, whose {what} are {string.Join(", ", published.Distinct().Take(20))}.";
    }

    private static (Verdict?, string?) Decide(ReportRow row, Difference? difference, double margin)
    {
        if (difference?.Interval is not { } interval)
        {
            return difference is null && row.Pending > 0 ? (null, null) : (Verdict.Inconclusive, difference?.Basis ?? "no run gave a score");
        }

        var verdict = Verdicts.Of(difference.Value, interval, margin);
        var bound = $"{margin * Metric.Scale(row.Metric):G3}{(Metric.IsPercent(row.Metric) ? " points" : "")}";
        return (verdict, verdict switch
        {
            Verdict.Reproduced => $"the 90% interval ({difference.Basis}) lies within ±{bound}",
            Verdict.Inconclusive => $"the 90% interval ({difference.Basis}) reaches past ±{bound}, but shows no clear difference of that size",
            _ => $"more than {bound} {(verdict == Verdict.Higher ? "above" : "below")} the paper, and the 90% interval ({difference.Basis}) excludes 0",
        });
    }
}
