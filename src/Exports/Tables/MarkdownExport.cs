using System.Text.RegularExpressions;
using SpdBench.Sweeps.Reports;

namespace SpdBench.Exports.Tables;

/// <summary>GitHub's Markdown.</summary>
internal static partial class MarkdownExport
{
    public static string Write(SweepReport report) => string.Join("\n\n", Blocks(report).Where(block => block.Length > 0)) + "\n";

    private static IEnumerable<string> Blocks(SweepReport report)
    {
        yield return $"# {Escape(report.Name)}";
        yield return report.PaperTitle is { } paper ? $"Compared with {Escape(paper)}." : "";
        foreach (var table in ResultTable.Of(report))
        {
            var columns = table.Columns;
            IEnumerable<IEnumerable<string>> rows =
            [
                columns.Select(column => column.Heading),
                columns.Select(column => column.Numeric ? "---:" : "---"),
                .. table.Lines.Select(
                    line => columns.Select(column => column.Numeric ? column.Cell(line) : Escape(column.Cell(line)))),
            ];
            yield return $"## {Escape(table.Title)}";
            yield return Table(rows);
            yield return List(table.Footnotes());
        }

        foreach (var curve in CurveTable.Of(report))
        {
            IEnumerable<IEnumerable<string>> rows =
            [
                curve.Headings,
                curve.Amounts.Select(_ => "---:").Prepend("---"),
                .. curve.Lines.Select(line => line.Skip(1).Prepend(Escape(line[0]))),
            ];
            yield return $"## {Escape(curve.Title)}";
            yield return Table(rows);
            yield return List(curve.Footnotes());
        }

        yield return report.Warnings.Count > 0 ? $"## Warnings\n\n{List(report.Warnings)}" : "";
    }

    private static string Table(IEnumerable<IEnumerable<string>> rows) =>
        string.Join('\n', rows.Select(cells => $"| {string.Join(" | ", cells)} |"));

    private static string List(IEnumerable<string> items) => string.Join('\n', items.Select(item => $"- {Escape(item)}"));

    private static string Escape(string text) =>
        Markup().Replace(
            text.ReplaceLineEndings(" "),
            match => match.Value switch { "<" => "&lt;", ">" => "&gt;", "&" => "&amp;", var mark => "\\" + mark });

    [GeneratedRegex(@"[\\`*_\[\]<>&|~$#]|^[-+]|(?<=^\d{1,9})[.)](?= )")]
    private static partial Regex Markup();
}
