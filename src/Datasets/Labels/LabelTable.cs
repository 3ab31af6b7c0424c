using SpdBench.Datasets.Arrays;
using SpdBench.Datasets.Files;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Tables;
using SpdBench.Inputs;
using SpdBench.Inputs.Text;

namespace SpdBench.Datasets.Labels;

/// <param name="cells">Null for an entry of an array.</param>
internal sealed class LabelRow(int line, TableRow? cells, Dictionary<Tag, string> tags)
{
    public int Line => line;

    public Dictionary<Tag, string> Tags => tags;

    /// <summary>The label that one-hot columns give it, in a table with no label column.</summary>
    public string? OneHotLabel { get; set; }

    public string this[int column] => cells is null ? "" : ColumnNames.Text(cells[column]);

    public bool Agrees(LabelRow other) => tags.SequenceEqual(other.Tags) && OneHotLabel == other.OneHotLabel;
}

/// <summary>The content of a file of labels: a table, or an array with a label for each sample.</summary>
internal sealed record LabelTable(string Path, LabelRow[] Rows)
{
    private static readonly string[] UsualVariables = ["classlabel", "true_y", "y", "labels", "label", "targets", "target"];

    public string Name => System.IO.Path.GetFileName(Path);

    /// <summary>Empty for an array or a bare list.</summary>
    public IReadOnlyList<string> Header { get; init; } = [];

    public int? FileColumn { get; init; }

    public Dictionary<Tag, int> TagColumns { get; init; } = [];

    public int[] OneHotColumns { get; init; } = [];

    public bool HasLabels => Rows[0].Tags.ContainsKey(Tag.Label) || OneHotColumns.Length > 0;

    public static LabelTable Read(string path, DatasetSpec spec, WarningList warnings) => InputException.At(new Place(path), () =>
    {
        var table = FileKinds.IsArray(path) ? OfArray(path, spec.Columns?.Label)
            : Conversions.Knows(path) ? throw Conversions.Refusal(path)
            : OfTable(path, spec, warnings);
        return table.Rows.Length switch
        {
            0 => throw new InputException("it holds no labels."),
            > DataLimits.MaxSamples =>
                throw new InputException($"it has more than {DataLimits.MaxSamples:N0} rows, which is the limit."),
            _ => table,
        };
    });

    private static LabelTable OfArray(string path, string? variable)
    {
        var variables = VariableSet.Read(path);
        var labels = variables.Find(variable, UsualVariables) ?? variables.Only ?? throw new InputException(
            $"it is not clear which variable holds the labels; there are: {LabelText.List(variables.Names)}. "
            + $"Name it under 'columns: {{label: …}}'.");
        return OfList(path, OneHot.Labels(labels).Select((label, index) => (index + 1, label)));
    }

    private static LabelTable OfList(string path, IEnumerable<(int Line, string Label)> labels)
    {
        var rows = labels.Select(entry => new LabelRow(entry.Line, null, new() { [Tag.Label] = entry.Label }));
        return new(path, [.. rows.Take(DataLimits.MaxSamples + 1)]);
    }

    private static LabelTable OfTable(string path, DatasetSpec spec, WarningList warnings)
    {
        var names = spec.Columns ?? new();
        var table = names.Open(path, warnings);
        var rows = table.Rows.Take(DataLimits.MaxSamples + 1).ToArray();
        var regression = spec.Task == TaskKind.Regression;
        if (names.Label is null && BareList(table, rows, regression) is { } list)
        {
            return OfList(path, list);
        }

        var file = names.FileColumn(table);
        var columns = names.TagColumns(table, strict: true);
        var oneHot = columns.ContainsKey(Tag.Label) || regression ? null : OneHot.Find(table, rows, columns.Values);
        var saysSomething = columns.Keys.Any(tag => tag != Tag.Subject) || (file is not null && columns.Count > 0);
        if (oneHot is null && !saysSomething)
        {
            throw new InputException(
                table.Header.Count == 0
                    ? "the table has no header. Add a first row that names its columns, 'label' among them."
                    : $"no column is named label, class or target; there are: {LabelText.List(table.Header)}. "
                        + "Name the right one under 'columns: {label: …}', "
                        + "or start the names of one-hot columns with 'label_'.",
                new Place(path, table.HeaderLine));
        }

        LabelRow RowOf(TableRow row, int index)
        {
            var tags = columns.ToDictionary(
                entry => entry.Key,
                entry => ColumnNames.Cell(table, row, entry.Value, target: entry.Key == Tag.Label && regression));
            return new(row.Line, row, tags) { OneHotLabel = oneHot?.Labels[index] };
        }

        return new LabelTable(path, [.. rows.Select(RowOf)])
        {
            Header = table.Header,
            FileColumn = file,
            TagColumns = columns,
            OneHotColumns = oneHot?.Columns ?? [],
        };
    }

    /// <summary>
    /// Labels with no header: one to a line, all on one line, or one-hot rows. A first word that comes again is no header.
    /// </summary>
    private static IEnumerable<(int, string)>? BareList(Table table, TableRow[] rows, bool regression)
    {
        (int, string) Entry(TableRow row, int column) => (row.Line, ColumnNames.Cell(table, row, column, regression));
        if (table.Header is [var word] && rows.Any(row => row[0] == word))
        {
            return rows.Select(row => Entry(row, 0)).Prepend((table.HeaderLine, ColumnNames.Text(word)));
        }

        if (table.Header.Count > 0)
        {
            return null;
        }

        if (table.Width == 1 || rows.Length == 1)
        {
            return rows.SelectMany(row => Enumerable.Range(0, table.Width).Select(column => Entry(row, column)));
        }

        if (!rows.All(row => row.Count == table.Width && row.Cells.All(cell => LabelText.Number(cell) is 0 or 1)))
        {
            return null;
        }

        var bits = new NumericArray(
            [rows.Length, table.Width], [.. rows.SelectMany(row => row.Cells).Select(cell => LabelText.Number(cell)!.Value)]);
        return OneHot.Labels(bits).Select((label, index) => (index + 1, label));
    }
}
