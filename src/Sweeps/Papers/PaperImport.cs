using System.Text.RegularExpressions;
using SpdBench.Inputs;
using SpdBench.Inputs.Text;

namespace SpdBench.Sweeps.Papers;

/// <summary>Reads a published table from CSV, a workbook or pasted text, in long form or laid out as printed.</summary>
public static partial class PaperImport
{
    public const int MaxBytes = 4 << 20;
    public const int MaxFigures = 20_000;
    public const int MaxColumns = 500;

    internal const double MaxMagnitude = 1e100;
    internal const string NoDataset = "the table does not name its data set. Add a 'dataset' column, or give the data set's name with the import.";

    private static readonly string[] HeaderWords = [.. Headings.Config, .. Headings.Dataset];

    /// <param name="name">The file's name, for messages and as the id of last resort.</param>
    public static PaperTable FromBytes(string name, byte[] content, PaperImportOptions? options = null) =>
        Read(Table.FromAnyForm(name, Limited(content, content.Length), HeaderWords), options ?? new());

    /// <summary>What may have been misread or missed in such a file: a guessed encoding, or other sheets.</summary>
    public static IReadOnlyList<string> Warnings(string name, byte[] content) =>
        Table.FromAnyForm(name, Limited(content, content.Length), HeaderWords).Warnings;

    /// <summary>Text copied from a spreadsheet, a PDF, Markdown or LaTeX.</summary>
    public static PaperTable FromText(string pasted, PaperImportOptions? options = null) =>
        Read(Table.FromText("pasted table", Limited(pasted, pasted.Length), HeaderWords), options ?? new());

    private static T Limited<T>(T content, int size) => size <= MaxBytes
        ? content
        : throw new InputException($"the table has more than {MaxBytes:N0} bytes, which is the limit.");

    private static PaperTable Read(Table table, PaperImportOptions options)
    {
        options = Checked(options);
        if (table.Header.Count is < 2 or > MaxColumns)
        {
            throw new InputException(
                $"a table needs a header of 2 to {MaxColumns} columns: 'dataset, method, mean, std, n', or 'method' followed by the data sets.",
                new Place(table.Name, table.HeaderLine));
        }

        var (id, rows) = SelectPaper(table, options.Id);
        var found = LongLayout.MeanColumn(table) is { } mean
            ? LongLayout.Read(table, mean, rows, options)
            : new PrintedLayout(table, rows, options).Read();
        var entries = found.Take(MaxFigures + 1).ToList();
        if (entries.Count is 0 or > MaxFigures)
        {
            throw new InputException(entries.Count == 0
                ? "the table has no scores."
                : $"the table has more than {MaxFigures:N0} scores, which is the limit.", new Place(table.Name));
        }

        var assembler = new TableAssembler(entries, options);
        return new()
        {
            Id = ValidId().IsMatch(id)
                ? id
                : throw new InputException(
                    "a table's id is 1 to 64 letters, digits, dots, hyphens and underscores, starting with a letter or digit, such as 'smith-2025'."),
            Title = Names.Checked("the title", options.Title ?? id),
            Source = options.Source,
            Margin = options.Margin,
            Datasets = assembler.Datasets(),
            Cells = assembler.Cells(),
        };
    }

    /// <summary>A form sends what was left blank as empty text.</summary>
    private static PaperImportOptions Checked(PaperImportOptions options)
    {
        static string? Given(string? text) => string.IsNullOrWhiteSpace(text) ? null : text.Trim();
        return options switch
        {
            { N: < 1 } => throw new InputException("n must be at least 1."),
            { Margin: not (null or (> 0 and <= 100)) } =>
                throw new InputException("the margin is in points, and must be above 0 and at most 100."),
            _ => options with
            {
                Id = Given(options.Id),
                Title = Given(options.Title),
                Source = Given(options.Source),
                Dataset = Given(options.Dataset),
                Metric = Given(options.Metric),
            },
        };
    }

    /// <summary>A file may hold several papers' rows, told apart by its <c>paper</c> column.</summary>
    private static (string Id, IEnumerable<TableRow> Rows) SelectPaper(Table table, string? id)
    {
        var column = LongLayout.MeanColumn(table) is null ? null : table.Find("paper");
        var papers = column is null
            ? []
            : table.Rows.Select(row => row[column.Value]).Where(name => name.Length > 0).Distinct().ToList();
        if (papers.Count <= 1)
        {
            return (id ?? Slug(papers.FirstOrDefault() ?? Path.GetFileNameWithoutExtension(table.Name)), table.Rows);
        }

        var chosen = papers.Find(paper => paper == id || Slug(paper) == id)
            ?? throw new InputException(
                $"the table holds {papers.Count} papers. Give one's id: {string.Join(", ", papers.Take(10).Select(Slug))}.",
                new Place(table.Name));
        return (id!, table.Rows.Where(row => row[column!.Value] == chosen));
    }

    private static string Slug(string name) => NotInId().Replace(name.ToLowerInvariant(), "-").Trim('-');

    [GeneratedRegex(@"^[A-Za-z0-9][A-Za-z0-9._-]{0,63}\z")]
    private static partial Regex ValidId();

    [GeneratedRegex("[^a-z0-9._]+")]
    private static partial Regex NotInId();
}
