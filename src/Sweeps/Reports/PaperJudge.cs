using SpdBench.Sweeps.Papers;

namespace SpdBench.Sweeps.Reports;

/// <summary>Finds each row's figure in a published table, and has it judged.</summary>
/// <param name="sweepMargin">In points.</param>
internal sealed class PaperJudge(PaperTable paper, double? sweepMargin)
{
    // Lookups, since a stored table may hold one name in two spellings that look the same.
    private readonly ILookup<string, PaperDataset> _datasets = paper.Datasets.ToLookup(
        dataset => PaperTable.Key(dataset.Name));
    private readonly ILookup<(string, string, string), PaperCell> _cells = paper.Cells.ToLookup(
        cell => PaperTable.Key(cell.Dataset, cell.Config, cell.Metric));
    private readonly ILookup<string, PaperCell> _cellsByDataset = paper.Cells.ToLookup(cell => PaperTable.Key(cell.Dataset));

    public ReportRow Judge(ReportRow row, RowSource source)
    {
        if (_cells[PaperTable.Key(row.Dataset, row.Config, row.Metric)].FirstOrDefault() is { } cell)
        {
            var judge = new CellJudge(
                source, cell, _datasets[PaperTable.Key(cell.Dataset)].FirstOrDefault(), paper.RecipeOf(cell.Dataset));
            return judge.Judge(row, paper.Margin ?? Verdicts.DefaultMargin, sweepMargin);
        }

        return source.Dataset.Generated
            ? row with
            {
                Verdict = Verdict.NotComparable,
                Reason = Conditions.Generated,
                Notes = [Conditions.Generated, .. row.Notes],
            }
            : row;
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
            : cells.Exists(cell => dataset.Metrics.Contains(cell.Metric))
                ? ("configurations there", cells.Select(cell => cell.Config))
            : ("metrics there", cells.Select(cell => cell.Metric));
        return $"{dataset.Name}: no row matches {paper.Id}, whose {what} are {string.Join(", ", published.Distinct().Take(20))}.";
    }
}
