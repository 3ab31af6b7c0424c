using System.Text.Json;
using SpdBench.Datasets.Arrays;
using SpdBench.Datasets.Labels;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Text;

namespace SpdBench.Datasets.Tables;

/// <summary>The samples in a table: one flattened matrix or one vector a row, or one square matrix in all.</summary>
internal static class TableSamples
{
    public static Part Read(DataFileContext file)
    {
        var spec = file.Spec;
        var names = file.Spec.Columns ?? new();
        var table = names.Open(file.Path, file.Warnings);
        var tags = names.TagColumns(table, strict: spec is { Labels: null, IsUnlabelled: false });
        var rows = table.Rows.Take(DataLimits.MaxSamples + 1).ToArray();
        if (rows is [_, .., var last] && last[0].ToLowerInvariant() is "total" or "sum" or "mean" or "average")
        {
            file.Warnings.Count("summary rows left out", $"{file.Name}, line {last.Line}");
            rows = rows[..^1];
        }

        int[] ignored = [.. names.Ignore.Select(name => table.Column(name))];
        var unlabelled = !file.Labelled && !tags.ContainsKey(Tag.Label) && spec.Task == TaskKind.Classification;
        var oneHot = unlabelled ? OneHot.Find(table, rows, [.. tags.Values, .. ignored]) : null;
        var columns = ValueColumns(table, rows, [.. tags.Values, .. ignored, .. oneHot?.Columns ?? []]);
        int[] others = [.. Enumerable.Range(0, table.Header.Count)
            .Except([.. columns, .. tags.Values, .. oneHot?.Columns ?? []])];
        file.Findings.LeftOut.AddRange(others.Where(column => table.Header[column] != "")
            .Select(column => (table.Header[column], ignored.Contains(column) ? "under 'ignore'" : "text or ids")));
        foreach (var column in columns.Where(column => IsNamedAsIds(table, rows, column)))
        {
            file.Warnings.Count(
                "columns kept as values although they are named as ids; "
                + "list them under 'columns: {ignore: […]}' if they are ids",
                $"'{table.Header[column]}' in {file.Name}");
        }

        var values = rows.Select(row => Array.ConvertAll(columns, column => Value(table, row, column)));
        var channels = table.Header.Count > 0 ? ChannelNames.Unique(columns.Select(column => table.Header[column])) : null;
        if (spec is { Triangle: null, Kind: not SampleKind.Vectors } && tags.Count == 0 && oneHot is null
            && rows.Length == columns.Length)
        {
            return new Part(
                DataShape.Matrices(rows.Length) with { Channels = channels }, 1, [[.. values.SelectMany(row => row)]]);
        }

        var wholeColumns = columns.Where(column => HoldsWholeNumbers(table, rows, column));
        var part = new Part(DataShape.Vectors(columns.Length), rows.Length, values)
        {
            Lines = Array.ConvertAll(rows, row => row.Line),
            Tags = tags.ToDictionary(
                entry => entry.Key,
                entry => Array.ConvertAll(rows, row =>
                    ColumnNames.Cell(table, row, entry.Value, entry.Key == Tag.Label && spec.Task == TaskKind.Regression))),
            Ids = spec.Labels is null ? [] : Ids(table, rows, [.. others, .. wholeColumns]),
        };
        if (oneHot is var (hotColumns, labels))
        {
            part.Tags[Tag.Label] = labels;
            file.Findings.LabelSource = $"the one-hot columns {LabelText.List(hotColumns.Select(column => table.Header[column]))}";
        }
        else if (tags.TryGetValue(Tag.Label, out var label))
        {
            file.Findings.LabelSource = $"the column '{table.Header[label]}'";
        }

        if (spec.Kind == SampleKind.Vectors)
        {
            return part with { Shape = part.Shape with { Channels = channels } };
        }

        if (spec.Triangle is { } stated
            ? stated.Side(columns.Length) is null
            : (TriangleOrder.Upper.Side(columns.Length) ?? TriangleOrder.Full.Side(columns.Length)) is null)
        {
            throw new InputException(
                $"a row's {columns.Length:N0} numbers do not make a matrix's triangle{(channels is null ? "" : $"; their columns are {LabelText.List(channels, 6)}")}. "
                + "Name the label under 'columns: {label: …}' and other columns under 'columns: {ignore: […]}'. For a recording, give 'sampling_rate'; for plain features, 'kind: vectors'.");
        }

        var order = spec.Triangle ?? Triangles.Infer(values, spec.Connectome);
        file.Findings.Note(
            Description.Layout,
            $"a matrix in each row, as 'triangle: {JsonNamingPolicy.SnakeCaseLower.ConvertName(order.ToString())}'");
        return Unflatten(part, order);
    }

    /// <summary>Matrices from vectors that are their triangles.</summary>
    public static Part Unflatten(Part vectors, TriangleOrder order) => vectors.Shape is { Kind: DataKind.Vectors, Dims: [var length] }
        && order.Side(length) is { } n
        ? vectors with
        {
            Shape = DataShape.Matrices(n),
            Triangle = order,
            Samples = vectors.Samples.Select(row => order.Unpack(row)),
        }
        : throw new InputException(
            $"'triangle' needs rows of n(n + 1)/2 values, and these samples are {string.Join(" × ", vectors.Shape.Dims)}.");

    /// <summary>The diagonal of Fisher's z is infinite. Anywhere else, the check of samples refuses such a value.</summary>
    private static double Value(Table table, TableRow row, int column) =>
        row.IsInfinite(column) ? double.PositiveInfinity : table.Number(row, column, missing: double.NaN);

    private static Dictionary<string, string[]> Ids(Table table, TableRow[] rows, int[] columns) => columns
        .Select(column => (Name: table.Header[column], Values: Array.ConvertAll(rows, row => ColumnNames.Text(row[column]))))
        .Where(column => IdText.MayBeIds(column.Name, column.Values))
        .DistinctBy(column => column.Name)
        .ToDictionary();

    private static bool HoldsWholeNumbers(Table table, TableRow[] rows, int column) =>
        column < table.Header.Count && rows.Take(100).All(row => IdText.IsNumber(ColumnNames.Text(row[column])));

    private static bool IsNamedAsIds(Table table, TableRow[] rows, int column) =>
        column < table.Header.Count && IdText.NamesIds(table.Header[column]) && HoldsWholeNumbers(table, rows, column);

    /// <summary>
    /// The columns that hold numbers, less those in <paramref name="taken"/>, ids, and a data frame's unnamed index.
    /// </summary>
    private static int[] ValueColumns(Table table, TableRow[] rows, HashSet<int> taken)
    {
        // A few values that come again and again may be a category, which can be a feature.
        bool IsCategory(int column) => 2 * rows.DistinctBy(row => row[column]).Count() < rows.Length;
        bool HoldsIds(int column) =>
            IsNamedAsIds(table, rows, column) && (IdText.NamesSubjects(table.Header[column]) || !IsCategory(column));
        int[] columns = [.. Enumerable.Range(0, table.Width).Where(column =>
            !taken.Contains(column)
            && !(column == 0 && table.Header is ["" or "Unnamed: 0", ..])
            && !HoldsIds(column)
            && rows.Take(100).Any(row => Numbers.IsNumber(row[column]) || row.IsInfinite(column)))];
        return columns.Length > 0 ? columns : throw new InputException(
            "the table has no column of numbers. If it holds labels, name it under 'labels', and the samples under 'files'.");
    }
}
