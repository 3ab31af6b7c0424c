using System.Text.Json.Nodes;
using SpdBench.Inputs;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Sweeps.Papers;

/// <summary>Checks the figures that a layout found and gathers them into cells and data sets.</summary>
internal sealed class TableAssembler(List<Entry> entries, PaperImportOptions options)
{
    private readonly ScaleFinder _scale = new(entries, options.Scale);

    public List<PaperDataset> Datasets() => [.. entries.GroupBy(
        entry => PaperTable.Key(entry.Dataset.Name)).Select(rows => new PaperDataset
    {
        Name = Names.Checked("the data set's name", rows.First().Dataset.Name, rows.First().Place),
        Samples = (int?)Agreed(rows, "samples", dataset => dataset.Samples),
        Classes = (int?)Agreed(rows, "classes", dataset => dataset.Classes),
        Protocol = Agreed(rows, "protocol", dataset => dataset.Protocol)?.AsObject(),
        Budget = Agreed(rows, "epochs", dataset => dataset.Budget)?.AsObject(),
    })];

    public List<PaperCell> Cells()
    {
        var names = Datasets().ToDictionary(dataset => PaperTable.Key(dataset.Name), dataset => dataset.Name);
        return [.. entries
            .GroupBy(entry => (Dataset: PaperTable.Key(entry.Dataset.Name), Config: PaperTable.Key(entry.Config), entry.Metric))
            .Select(rows => Cell(names[rows.Key.Dataset], [.. rows]))];
    }

    private static JsonNode? Agreed(IEnumerable<Entry> rows, string column, Func<PaperDataset, JsonNode?> read)
    {
        var given = rows.Where(row => read(row.Dataset) is not null).ToList();
        return given.Find(row => !JsonNode.DeepEquals(read(row.Dataset), read(given[0].Dataset))) is { } other
            ? throw new InputException(
                $"'{column}' differs from line {given[0].Place.Line}, which is about the same data set.", other.Place)
            : given.Select(row => read(row.Dataset)).FirstOrDefault();
    }

    private PaperCell Cell(string dataset, List<Entry> rows)
    {
        var config = Names.Checked("the method's name", rows[0].Config, rows[0].Place);
        if (rows.GroupBy(row => row.Fold).FirstOrDefault(same => same.Count() > 1)?.ToList() is [var first, var second, ..])
        {
            throw new InputException(
                $"{second.Metric} of '{second.Config}' on '{dataset}' was already given on line {first.Place.Line}.",
                second.Place);
        }

        var folds = rows.Where(row => row.Fold is not null).ToDictionary(row => row.Fold!, Score);
        var printed = rows.Find(row => row.Fold is null);
        var entry = printed ?? rows[0];
        var overFolds = folds.Count > 0 ? Summary.Of([.. folds.Values]) : (Summary?)null;
        var spread = printed is null ? (folds.Count > 1 ? overFolds?.Std : null) : _scale.Read(entry, entry.Figure.Std);
        if (spread is < 0 or > PaperImport.MaxMagnitude)
        {
            throw new InputException("the standard deviation is negative or out of range.", entry.Place);
        }

        var isError = printed is not null && (entry.IsStandardError ?? options.StandardErrors);
        var n = entry.N ?? overFolds?.N ?? options.N;
        return new()
        {
            Dataset = dataset,
            Config = config,
            Metric = Names.Checked("the metric's name", entry.Metric, entry.Place),
            Mean = printed is null ? overFolds!.Value.Mean : Score(printed),
            Std = !isError ? spread : n is { } count ? spread * Math.Sqrt(count) : null,
            StandardError = isError ? spread : null,
            N = n,
            SpreadOver = entry.SpreadOver
                ?? (folds.Count > 0 ? rows.Max(row => row.SpreadOver) ?? Spread.Folds : options.SpreadOver ?? Spread.Runs),
            Max = _scale.Read(entry, entry.Max),
            EpochSeconds = entry.EpochSeconds,
            Folds = folds.Count > 0 ? folds : null,
            Evidence = entry.Evidence,
            Note = entry.Note,
        };
    }

    private double Score(Entry entry)
    {
        var score = _scale.Read(entry, entry.Figure.Mean)!.Value;
        var possible = Math.Abs(score) <= PaperImport.MaxMagnitude
            && (score <= 1 || !ScoreMetric.HigherIsBetter(entry.Metric))
            && (score >= 0 || entry.Metric is "kappa" or "r2");
        return possible ? score : throw new InputException(
            $"{entry.Figure.Mean.Figure} is not a possible {entry.Metric}{(options.Scale == ScoreScale.Fraction ? " as a fraction" : "")}, for '{entry.Config}' on '{entry.Dataset.Name}'.", entry.Place);
    }
}
