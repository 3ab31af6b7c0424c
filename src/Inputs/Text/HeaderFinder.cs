namespace SpdBench.Inputs.Text;

/// <summary>Tells a table's header from the titles above it, and from a first row of data.</summary>
internal static class HeaderFinder
{
    private const int MinCellsBelow = 8;
    private const int MinRisingCells = 8;
    private const int MinUnorderedCells = 16;

    /// <summary>Numbers so many times larger than all below them are no values of the same kind.</summary>
    private const int FarLarger = 10;

    /// <summary>The index of the table's first row, and whether that row names the columns; null if it may.</summary>
    public static (int First, bool? Named) Find(List<TableRow> rows, string[] expected)
    {
        var widths = rows.ConvertAll(row => row.Cells.Count(cell => cell.Length > 0));
        var widest = widths.Max();
        var keys = expected.Select(Table.Key).ToHashSet();
        var hinted = Enumerable.Range(0, rows.Count)
            .Where(i => rows[i].Cells.Any(cell => keys.Contains(Table.Key(cell))))
            .ToList();
        if (hinted.Count > 0)
        {
            // "Subject: 3" may stand above the real header.
            return (hinted.FirstOrDefault(i => 2 * widths[i] > widest, hinted[0]), true);
        }

        // A header may leave its corner empty, so it is judged by how far it reaches.
        var usual = rows.CountBy(row => row.Count).MaxBy(group => (group.Value, group.Key)).Key;
        var first = Enumerable.Range(0, rows.Count).FirstOrDefault(i => rows[i].Count >= usual && 2 * widths[i] >= widest);
        return (first, IsData(rows[first]) ? NumbersTheColumns(rows[first], rows[(first + 1)..]) : true);
    }

    /// <summary>Numbers, perhaps after a name; but 0, 1, 2, … is how data frames head their columns.</summary>
    private static bool IsData(TableRow row)
    {
        var cells = row.Cells.Skip(row.Count > 1 && !Numbers.IsNumber(row[0]) ? 1 : 0).ToList();
        return cells.TrueForAll(Numbers.IsNumber)
            && !(cells.Count > 2 && cells.Index().All(cell => cell.Item == $"{cell.Index}"));
    }

    /// <summary>
    /// Whether a row of different whole numbers, such as an atlas's region ids, is unlike every row below it.
    /// Null if it differs only in being whole, as a first row of data may.
    /// </summary>
    private static bool? NumbersTheColumns(TableRow row, List<TableRow> below)
    {
        // The first cell may head an index or the time.
        var skipped = Numbers.IsNumber(row[0]) ? 0 : 1;
        var ids = Values(row, skipped);
        if (ids.Length < 2 || below.Count < 3 || !ids.All(id => double.IsInteger(id) && id >= 0)
            || ids.Distinct().Count() < ids.Length)
        {
            return false;
        }

        // A symmetric matrix repeats its first row down its first column.
        if (skipped == 0 && below.Zip(ids.Skip(1)).All(pair => Value(pair.First[0]) == pair.Second))
        {
            return false;
        }

        var others = below.ConvertAll(other => Values(other, skipped));
        var cells = others.SelectMany(values => values.Skip(1)).Where(double.IsFinite).ToList();
        if (cells.Count >= MinCellsBelow && cells.Count(double.IsInteger) < cells.Count / 2)
        {
            if (others.Exists(values => values.All(double.IsInteger) && values.Distinct().Count() == values.Length))
            {
                return false;
            }

            var headsNumbers = skipped == 1 && Numbers.IsNumber(below[0][0]);
            var isFarLarger = ids.Min() > FarLarger * cells.Max(Math.Abs);
            return headsNumbers || isFarLarger || IsNumbering(ids) || ids.Length >= MinUnorderedCells ? true : null;
        }

        return below.Count >= MinCellsBelow && IsNumbering(ids) && !others.Exists(IsNumbering);
    }

    /// <summary>1, 2, 3, …, or a rising row too long to be chance.</summary>
    private static bool IsNumbering(double[] values) => values.Length >= MinRisingCells
        ? values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second)
        : values.Length > 2 && values.Index().All(value => value.Item == value.Index + 1);

    private static double[] Values(TableRow row, int skipped) => [.. row.Cells.Skip(skipped).Select(Value)];

    private static double Value(string cell) =>
        Numbers.TryParse(cell, cell.Contains('.') ? DecimalMark.Point : DecimalMark.Comma)?.Value ?? double.NaN;
}
