using SpdBench.Inputs;
using SpdBench.Inputs.Text;

namespace SpdBench.Sweeps.Papers;

/// <summary>
/// A table as papers print it: names down the side and along the top, which may be methods, data sets or metrics.
/// </summary>
internal sealed class PrintedLayout
{
    private readonly Table _table;
    private readonly PaperImportOptions _options;
    private readonly List<RowReader> _rows;
    private readonly int _side;
    private readonly int? _dataset;
    private readonly int? _config;
    private readonly int? _metric;
    private readonly int? _count;

    public PrintedLayout(Table table, IEnumerable<TableRow> rows, PaperImportOptions options)
    {
        _table = table;
        _options = options;
        _rows = [.. rows.Select(row => new RowReader(table, row))];
        _dataset = Headings.Find(table, Headings.Dataset);
        _config = Headings.Find(table, Headings.Config);
        _metric = table.Find("metric");
        _count = Headings.Find(table, Headings.Count);
        if (Headings.Find(table, [.. Headings.Std, .. Headings.StandardError]) is { } std)
        {
            throw new InputException(
                $"a column '{table.Header[std]}' needs the columns 'method' and 'mean' beside it.",
                new Place(table.Name, table.HeaderLine));
        }

        // In a spreadsheet, a table need not start in the first column.
        _side = _rows.Select(row => row.Row.Cells.TakeWhile(cell => cell.Length == 0).Count()).DefaultIfEmpty().Min();
        if (_rows.TrueForAll(row => IsMeasure(row.Row[_side])))
        {
            // "Method" in the corner then heads the top row, not the side.
            _metric = _side;
            _config = _config == _side ? null : _config;
            _dataset = _dataset == _side ? null : _dataset;
        }
        else if (_metric != _side
            && (_dataset is null || _config is null)
            && (options.Columns is not null || (_dataset ?? _config) is null))
        {
            var namesDatasets = options.Columns == PrintedColumns.Configs;
            _dataset = namesDatasets ? _side : null;
            _config = namesDatasets ? null : _side;
        }
    }

    public IEnumerable<Entry> Read()
    {
        var columns = Enumerable.Range(0, _table.Width).Where(column => column != _dataset && column != _config
            && column != _metric && column != _count && HasFigures(column)).ToList();
        var maxima = RowHeaded(Headings.Max);
        var times = RowHeaded(Headings.EpochSeconds);
        var titledPercent = _table.Titles.SelectMany(title => title.Cells)
            .Any(cell => cell.Contains("(%)", StringComparison.Ordinal));
        var dataset = _options.Dataset;
        foreach (var row in _rows.Where(row => row != maxima && row != times))
        {
            dataset = row.Text(_dataset) ?? dataset;
            foreach (var column in columns.TakeWhile(column => column < row.Row.Count))
            {
                if (row.Figure(column) is { } figure)
                {
                    var entry = InputException.At(row.Place, () => Name(row, column, dataset, figure));
                    yield return entry with
                    {
                        HeadedPercent = entry.HeadedPercent || titledPercent,
                        IsStandardError = Headings.Is(row.Text(_metric) ?? "", Headings.MeanWithError) ? true : null,
                        N = row.Count(_count),
                        Max = maxima?.Figure(column)?.Mean,
                        EpochSeconds = times?.Figure(column)?.Mean.Figure,
                    };
                }
            }
        }
    }

    private static bool IsMeasure(string label) =>
        Headings.FindMetric(label) is not null
            || Headings.Is(label, [.. Headings.Mean, .. Headings.Max, .. Headings.EpochSeconds]);

    /// <summary>A column of remarks or references has no cell that even starts like a number.</summary>
    private bool HasFigures(int column) => _rows.Exists(
        row => char.IsDigit(row.Row[column].FirstOrDefault(char.IsLetterOrDigit)) && !row.Row[column].StartsWith('['));

    private RowReader? RowHeaded(string[] words) =>
        _metric == _side ? _rows.Where(row => Headings.Is(row.Row[_side], words)).Cast<RowReader?>().FirstOrDefault() : null;

    /// <summary>The column's heading supplies whichever name the row lacks.</summary>
    private Entry Name(RowReader row, int column, string? dataset, Figure figure)
    {
        var heading = _table.Header[column];
        var side = row.Text(_metric) is { } label && !Headings.Is(label, Headings.Mean) ? label : null;
        var topMetric = Headings.FindMetric(heading);
        var top = topMetric is null ? Headings.Name(heading) : null;
        var config = _config is { } index
            ? Headings.Name(row.Row[index])
            : top ?? throw new InputException("no column names the method. Head one 'method'.");
        if (top is not null && _config is not null)
        {
            dataset = _dataset is null ? top : Headings.ReadMetric(top);
        }

        return new(
            row.Place,
            new() { Name = dataset ?? throw new InputException(PaperImport.NoDataset) },
            config,
            topMetric ?? Headings.ReadMetric(side ?? _options.Metric ?? "accuracy"),
            figure,
            Headings.SaysPercent(heading) || Headings.SaysPercent(row.Text(_metric) ?? ""));
    }
}
