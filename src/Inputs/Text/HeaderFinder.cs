namespace SpdBench.Inputs.Text;

/// <summary>Tells a table's header from the titles above it, and from a first row of data.</summary>
internal static class HeaderFinder
{
    /// <summary>The index of the table's first row, and whether that row names the columns.</summary>
    public static (int First, bool Named) Find(List<TableRow> rows, string[] expected)
    {
        var widths = rows.ConvertAll(row => row.Cells.Count(cell => cell.Length > 0));
        var widest = widths.Max();
        var keys = expected.Select(Table.Key).ToHashSet();
        var hinted = Enumerable.Range(0, rows.Count).Where(i => rows[i].Cells.Any(cell => keys.Contains(Table.Key(cell)))).ToList();
        if (hinted.Count > 0)
        {
            // "Subject: 3" may stand above the real header.
            return (hinted.FirstOrDefault(i => 2 * widths[i] > widest, hinted[0]), true);
        }

        // A header may leave its corner empty, so it is judged by how far it reaches.
        var usual = rows.CountBy(row => row.Count).MaxBy(group => (group.Value, group.Key)).Key;
        var first = Enumerable.Range(0, rows.Count).FirstOrDefault(i => rows[i].Count >= usual && 2 * widths[i] >= widest);
        return (first, !IsData(rows[first]));
    }

    /// <summary>Numbers, perhaps after a name; but 0, 1, 2, … is how data frames head their columns.</summary>
    private static bool IsData(TableRow row)
    {
        var cells = row.Cells.Skip(row.Count > 1 && !Numbers.IsNumber(row[0]) ? 1 : 0).ToList();
        return cells.TrueForAll(Numbers.IsNumber) && !(cells.Count > 2 && cells.Index().All(cell => cell.Item == $"{cell.Index}"));
    }
}
