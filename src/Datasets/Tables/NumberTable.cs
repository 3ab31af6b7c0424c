using System.Text;
using System.Text.RegularExpressions;
using SpdBench.Datasets.Files;
using SpdBench.Datasets.Loading;
using SpdBench.Inputs;
using SpdBench.Inputs.Text;

namespace SpdBench.Datasets.Tables;

/// <summary>Opens every table that a data set is read from.</summary>
internal static partial class NumberTable
{
    private const int SampledLines = 200;
    private const int SampledBytes = 1 << 20;

    /// <summary>
    /// As <see cref="Table.Read"/>, and also numbers with only spaces between them, as NumPy, MATLAB and AFNI write them.
    /// </summary>
    public static Table Read(string path, WarningList warnings, params string[] expected)
    {
        var table = Open(path, warnings, expected);
        return table.Rows.Any() ? table : throw new InputException("the table has no rows below its header.", new Place(path));
    }

    /// <summary>The same, but a header alone will do.</summary>
    public static Table Open(string path, WarningList warnings, params string[] expected)
    {
        var content = TextFile.ReadBytes(path, Table.MaxFileBytes);
        var start = TextFile.Decode(content.AsSpan(0, Math.Min(content.Length, SampledBytes)));
        var spaced = !start.Contains('\0') && (IsSpaced(start) || (FileKinds.Has(path, ".1D") && start.Contains('#')));
        var table = Table.FromBytes(path, spaced ? WithTabs(TextFile.Decode(content)) : content, expected);
        var guess = spaced ? TextFile.EncodingWarning(Path.GetFileName(path), content) : null;
        foreach (var warning in guess is null ? table.Warnings : [guess, .. table.Warnings])
        {
            warnings.AddOfFile(Path.GetFileName(path), warning);
        }

        return table;
    }

    /// <summary>Whether the first row of numbers has spaces between them, and nothing else.</summary>
    private static bool IsSpaced(string start)
    {
        var lines = start.Split(
            ['\r', '\n'], SampledLines, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        var rows = lines.Take(SampledLines - 1).Where(line => !IsComment(line)).ToArray();
        static bool IsSpacedRow(string line) => !line.Contains('\t')
            && line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [_, _, ..] cells
            && cells.All(cell => IsValue(cell) && !cell.EndsWith(','));
        return rows.Length > 0 && 2 * rows.Count(IsSpacedRow) >= rows.Length;
    }

    private static bool IsValue(string cell) =>
        Numbers.IsNumber(cell) || Numbers.IsMissing(cell) || cell.Equals("inf", StringComparison.OrdinalIgnoreCase);

    private static bool IsMostlyNumbers(string line) =>
        line.Trim().Split('\t') is var cells && 2 * cells.Count(Numbers.IsNumber) > cells.Length;

    private static bool IsComment(string line) => line is ['#' or '%', ..];

    /// <summary>
    /// Comments become empty lines, but the last one above the numbers is their header if it has a word for each column.
    /// </summary>
    private static byte[] WithTabs(string text)
    {
        var lines = text.ReplaceLineEndings("\n").Split('\n');
        static string Tabbed(string line) => line.Contains('\t') ? line : Gaps().Replace(line.Trim(), "\t");
        static int Width(string line) => Tabbed(line).TrimEnd().Count('\t');
        var first = Array.FindIndex(lines, line => !IsComment(line.TrimStart()) && IsMostlyNumbers(Tabbed(line)));
        var header = first <= 0 ? -1 : Array.FindLastIndex(lines, first - 1, line => line.Trim().Length > 0);
        var headed = header >= 0 && IsComment(lines[header].TrimStart()) && Width(lines[header]) == Width(lines[first]);
        bool IsNote(string line, int index) => headed && index <= header ? index < header : IsComment(line.TrimStart());
        var kept = lines.Select((line, index) => IsNote(line, index) ? "" : Tabbed(line));
        return Encoding.UTF8.GetBytes(string.Join('\n', kept));
    }

    [GeneratedRegex(@"(?<=[^\s#]) +(?=\S)")]
    private static partial Regex Gaps();
}
