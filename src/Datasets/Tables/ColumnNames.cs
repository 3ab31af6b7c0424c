using System.Text.RegularExpressions;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Parameters;
using SpdBench.Inputs.Text;

namespace SpdBench.Datasets.Tables;

/// <summary>The keys under <c>columns</c>.</summary>
public sealed partial class ColumnNames
{
    [Parameter("The file that a row of the label table is about.")]
    public string? File { get; init; }

    [Parameter("The label or target.")]
    public string? Label { get; init; }

    [Parameter("The subject.")]
    public string? Subject { get; init; }

    [Parameter("The session.")]
    public string? Session { get; init; }

    [Parameter("The split: train, val or test.")]
    public string? Split { get; init; }

    [Parameter("Columns of numbers that are not part of a row's matrix or vector, or not channels.")]
    public IReadOnlyList<string> Ignore { get; init; } = [];

    private string[] FileNames => File is null ? ["file", "file name", "path", "file path"] : [File];

    private (Tag Tag, string? Given, string[] Usual)[] TagNames =>
    [
        (Tag.Label, Label, ["label", "class", "target", "y"]),
        (Tag.Subject, Subject, ["subject", "subject id", "participant", "participant id", "id"]),
        (Tag.Session, Session, ["session", "session id"]),
        (Tag.Split, Split, ["split"]),
    ];

    /// <summary>Reads a table whose header is the row that has any of these names.</summary>
    internal Table Open(string path, WarningList warnings) =>
        NumberTable.Read(
            path, warnings, [.. FileNames, .. TagNames.SelectMany(entry => entry.Given is null ? entry.Usual : [entry.Given])]);

    internal int? FileColumn(Table table) => File is null ? table.Find(FileNames) : table.Column(File);

    /// <param name="strict">Whether a column that the user named must be in this table.</param>
    internal Dictionary<Tag, int> TagColumns(Table table, bool strict) => TagNames
        .Select(entry => (entry.Tag, Column: entry.Given is null ? table.Find(entry.Usual)
            : strict ? table.Column(entry.Given)
            : table.Find(entry.Given)))
        .Where(entry => entry.Column is not null)
        .ToDictionary(entry => entry.Tag, entry => entry.Column!.Value);

    /// <summary>
    /// A cell as a tag: empty if it is missing, a target in plain digits, <c>2.0</c> as <c>2</c>, and any gap as one
    /// space.
    /// </summary>
    internal static string Cell(Table table, TableRow row, int column, bool target) =>
        target && !Numbers.IsMissing(row[column]) ? LabelText.Of(table.Number(row, column)) : Text(row[column]);

    internal static string Text(string cell) =>
        Numbers.IsMissing(cell) ? "" : Gap().Replace(EmptyFraction().Replace(cell, ""), " ");

    [GeneratedRegex(@"\s+")]
    private static partial Regex Gap();

    [GeneratedRegex(@"(?<=^-?[0-9]+)([.,]00?|\.0{4,}([eE]\+0+)?)$")]
    private static partial Regex EmptyFraction();
}
