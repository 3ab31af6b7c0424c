using System.Globalization;
using System.Text;

namespace SpdBench.Inputs.Text;

/// <summary>
/// A table as someone saved it: CSV with any usual separator and encoding, an Excel workbook, or pasted text.
/// Titles above the header and empty rows are passed over, and rows are split only as they are read.
/// </summary>
public sealed class Table
{
    public const long MaxFileBytes = 1L << 30;
    public const int MaxColumns = 1_000_000;
    public const long MaxWorkbookBytes = 128L << 20;
    public const long MaxWorkbookCells = 5_000_000;

    private readonly DelimitedText text;
    private readonly int rowsAbove;
    private readonly Lazy<DecimalMark> mark;
    private readonly ILookup<string, int> columnsByKey;

    private Table(DelimitedText text, string[] expected)
    {
        this.text = text;
        var sample = text.Rows().Take(DelimitedText.SampledRows).ToList();
        var (first, named) = sample.Count > 0
            ? HeaderFinder.Find(sample, expected)
            : throw new InputException("the table is empty.", new Place(Name));
        Titles = sample[..first];
        Header = named == true ? [.. sample[first].Cells] : [];
        HeaderLine = sample[first].Line;
        Width = sample[first].Count;
        rowsAbove = named == true ? first + 1 : first;
        Warnings = named is null ? [.. text.Warnings, HeaderDoubt] : text.Warnings;
        columnsByKey = Enumerable.Range(0, Header.Count).ToLookup(column => Key(Header[column]));

        // Semicolons are what spreadsheets write where the comma is the decimal mark and the point groups thousands.
        mark = new(() => Numbers.DetectMark(
            text.Rows().Skip(rowsAbove).SelectMany(row => row.Cells).Take(20_000),
            text.Separator == ';' ? DecimalMark.Unknown : DecimalMark.Point));
    }

    public string Name => text.Name;

    /// <summary>What may have been misread or missed: a guessed encoding, unread sheets, or a header taken as data.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The rows above the header.</summary>
    public IReadOnlyList<TableRow> Titles { get; }

    /// <summary>Empty when the table starts straight away with numbers.</summary>
    public IReadOnlyList<string> Header { get; }

    public int HeaderLine { get; }

    /// <summary>The number of columns.</summary>
    public int Width { get; }

    public DecimalMark DecimalMark => mark.Value;

    /// <summary>
    /// The rows below the header. One that is wider than the header is an error, since its cells may have shifted.
    /// </summary>
    public IEnumerable<TableRow> Rows => text.Rows().Skip(rowsAbove).Select(row => row.Count <= Width ? row : throw Error(
        row, $"the row has {row.Count} cells, but line {HeaderLine} has {Width}. Name every column, and put quotes around a cell that holds the separator."));

    private string HeaderDoubt =>
        $"line {HeaderLine} of {Path.GetFileName(Name)} was read as data, although it alone holds only whole numbers. "
        + "If they name the columns, put a letter before each; if not, a header above them ends this warning.";

    /// <param name="expected">Column names, any one of which marks the header's row.</param>
    public static Table Read(string path, params string[] expected) =>
        FromBytes(path, TextFile.ReadBytes(path, MaxFileBytes), expected);

    /// <summary>A file's content, whose format is told from its bytes. <paramref name="name"/> is for messages.</summary>
    public static Table FromBytes(string name, byte[] content, params string[] expected) => Workbook.Matches(content)
        ? new(Workbook.Read(name, content), expected)
        : new(WithEncodingWarning(DelimitedText.Detect(name, TextFile.ToUtf8(content)), content), expected);

    /// <summary>Pasted text, which may also be lined up with spaces, or be Markdown or a LaTeX tabular.</summary>
    public static Table FromText(string name, string pasted, params string[] expected) => new(Pasted(name, pasted), expected);

    /// <summary>A small file, which is a workbook or else text of any form that may be pasted.</summary>
    public static Table FromAnyForm(string name, byte[] content, params string[] expected) => Workbook.Matches(content)
        ? FromBytes(name, content, expected)
        : new(WithEncodingWarning(Pasted(name, TextFile.Decode(content)), content), expected);

    /// <summary>A header without its case, spaces, underscores and hyphens: the form in which headers are compared.</summary>
    public static string Key(string header) =>
        string.Concat(UnicodeText.Normalize(header).Where(c => !char.IsWhiteSpace(c) && c is not ('_' or '-')))
            .ToLowerInvariant();

    /// <summary>The column with the first of these names that the table has, or null.</summary>
    public int? Find(params string[] names)
    {
        foreach (var name in names)
        {
            var matches = columnsByKey[Key(name)].ToList();
            var exact = matches.Count > 1 ? matches.FindAll(column => Header[column] == name) : matches;
            if (matches.Count > 0)
            {
                return exact is [var only] ? only : throw new InputException(
                    $"columns {matches[0] + 1} and {matches[1] + 1} are both named '{name}'. Rename one.",
                    new Place(Name, HeaderLine));
            }
        }

        return null;
    }

    /// <summary>As <see cref="Find"/>, but a missing column is an error that gives the nearest name.</summary>
    public int Column(params string[] names) => Find(names) ?? throw new InputException(
        Header.Count == 0
            ? $"the table has no header; add a first row that names its columns, '{names[0]}' among them."
            : Names.Unknown("column", names[0], Header),
        new Place(Name, HeaderLine));

    /// <summary>
    /// A cell's value; <c>85%</c> is 0.85. A missing one is <paramref name="missing"/>, or an error when that is null.
    /// </summary>
    public double Number(TableRow row, int column, double? missing = null)
    {
        if (TryPlain(row.Raw(column), out var value))
        {
            return value;
        }

        try
        {
            var cell = row[column];
            return missing is { } standIn && Numbers.IsMissing(cell) ? standIn : Numbers.Parse(cell, DecimalMark).Value;
        }
        catch (InputException error)
        {
            throw Error(
                row,
                $"in column {(column < Header.Count ? $"'{Numbers.Shorten(Header[column])}'" : column + 1)}, {error.Problem}");
        }
    }

    /// <summary>Whole columns as numbers, [column][row], in one pass.</summary>
    public double[][] ReadColumns(IReadOnlyList<int> columns, double? missing = null)
    {
        var values = columns.Select(_ => new List<double>()).ToArray();
        var cellsLeft = (long)text.Text.Length + MaxColumns;
        foreach (var row in Rows)
        {
            // A full row spends a byte on each cell, so only a wide header over near-empty rows runs out.
            if ((cellsLeft -= columns.Count) < 0)
            {
                throw Error(row, $"most rows stop far short of the header's {Width} columns.");
            }

            for (var i = 0; i < values.Length; i++)
            {
                values[i].Add(Number(row, columns[i], missing));
            }
        }

        var arrays = new double[values.Length][];
        for (var i = 0; i < values.Length; i++)
        {
            arrays[i] = [.. values[i]];
            values[i] = [];
        }

        return arrays;
    }

    public InputException Error(TableRow row, string problem) => new(problem, new Place(Name, row.Line));

    private static DelimitedText Pasted(string name, string pasted) =>
        DelimitedText.Detect(name, Encoding.UTF8.GetBytes(PastedText.Separate(pasted.TrimStart('\uFEFF'))));

    private static DelimitedText WithEncodingWarning(DelimitedText text, byte[] content) =>
        TextFile.EncodingWarning(Path.GetFileName(text.Name), content) is { } warning ? text with { Warnings = [warning] } : text;

    /// <summary>
    /// The fast path, straight from the bytes, for a number written with the table's own mark and nothing else.
    /// </summary>
    private bool TryPlain(ReadOnlySpan<byte> cell, out double value)
    {
        value = 0;
        return DecimalMark != DecimalMark.Unknown
            && double.TryParse(
                cell,
                NumberStyles.Float,
                DecimalMark == DecimalMark.Point ? NumberFormatInfo.InvariantInfo : Numbers.CommaFormat,
                out value)
            && double.IsFinite(value);
    }
}
