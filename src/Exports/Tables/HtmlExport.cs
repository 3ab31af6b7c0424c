using SpdBench.Exports.Plots;
using SpdBench.Sweeps.Reports;
using static System.Net.WebUtility;

namespace SpdBench.Exports.Tables;

/// <summary>One file with every table and plot, which runs no script and fetches nothing.</summary>
internal static class HtmlExport
{
    public static string Write(SweepReport report, IEnumerable<Plot> plots)
    {
        using var style = new StreamReader(typeof(HtmlExport).Assembly.GetManifestResourceStream("report.css")!);
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{HtmlEncode(report.Name)}</title>
            <style>{style.ReadToEnd()}</style>
            </head>
            <body><main>
            <h1>{HtmlEncode(report.Name)}</h1>
            <p>SpdBench sweep {HtmlEncode(report.Id)}, {report.State.ToString().ToLowerInvariant()}.{(report.PaperTitle is { } paper ? $" Compared with <cite>{HtmlEncode(paper)}</cite>." : "")}</p>
            {string.Join('\n', ResultTable.Of(report).Select(table => Table(table, report)).Concat(CurveTable.Of(report).Select(Table)))}
            {(report.Warnings.Count > 0 ? "<h2>Warnings</h2>" + List(report.Warnings) : "")}
            <div class="plots">{string.Join('\n', plots.Select(plot => $"<figure>{plot.Svg}<figcaption>{HtmlEncode(plot.Caption)}</figcaption></figure>"))}</div>
            </main></body>
            </html>

            """;
    }

    private static string Table(ResultTable table, SweepReport report)
    {
        var columns = table.Columns;
        string Row(string tag, Func<int, string> text) =>
            string.Concat(columns.Select(
                (column, i) => $"<{tag}{(column.Numeric ? " class=\"number\"" : "")}>{HtmlEncode(text(i))}</{tag}>"));

        var lines = table.Lines.Select(line =>
            $"<tr class=\"{line.Row?.Verdict}\" title=\"{HtmlEncode(line.Row?.Reason)}\">{Row("td", i => columns[i].Cell(line))}</tr>");
        var ranking = report.Rankings.Where(each => !table.HeldOut
            && (each.Dataset, each.Metric) == (table.Dataset, table.MetricName)).Select(each => each.Describe());
        return $"""
            <h2>{HtmlEncode(table.Title)}</h2>
            <div class="scroll"><table>
            <thead><tr>{Row("th", i => columns[i].Heading)}</tr></thead>
            <tbody>{string.Join('\n', lines)}</tbody>
            </table></div>
            {List([.. table.Footnotes(), .. ranking])}
            """;
    }

    private static string Table(CurveTable curve)
    {
        static string Row(string tag, IEnumerable<string> cells) => string.Concat(
            cells.Select((cell, i) => $"<{tag}{(i > 0 ? " class=\"number\"" : "")}>{HtmlEncode(cell)}</{tag}>"));

        return $"""
            <h2>{HtmlEncode(curve.Title)}</h2>
            <div class="scroll"><table>
            <thead><tr>{Row("th", curve.Headings)}</tr></thead>
            <tbody>{string.Join('\n', curve.Lines.Select(line => $"<tr>{Row("td", line)}</tr>"))}</tbody>
            </table></div>
            {List([.. curve.Footnotes()])}
            """;
    }

    private static string List(IReadOnlyList<string> items) =>
        items.Count == 0 ? "" : $"<ul>{string.Concat(items.Select(item => $"<li>{HtmlEncode(item)}</li>"))}</ul>";
}
