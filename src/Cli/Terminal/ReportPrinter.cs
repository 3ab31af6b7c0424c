using SpdBench.Exports.Tables;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Cli.Terminal;

/// <summary>A report as a table for each data set and metric: ours, the paper's, the difference and the verdict.</summary>
internal static class ReportPrinter
{
    private const int MaxListed = 10;

    public static void Print(SweepReport report, bool json)
    {
        Output.Result(report, json, () => PrintTables(report));
        if (json)
        {
            Array.ForEach([.. report.Checks.Take(MaxListed)], check => Output.Warn(check.Text));
        }

        Array.ForEach([.. report.Warnings], Output.Warn);
        PrintFailures(report.Runs.Where(run => run.State == RunState.Failed));
    }

    public static void PrintChecks(IEnumerable<Check> checks) =>
        Array.ForEach([.. checks], check => Output.Line($"  Check on {check.Text}"));

    private static void PrintTables(SweepReport report)
    {
        Output.Line(report.Name + (report.Paper is null ? "" : $", against {report.Paper}")
            + (report.State == SweepState.Completed ? "" : $" ({Json.Word(report.State)})"));
        foreach (var table in ResultTable.Of(report))
        {
            Output.Line($"\n{table.Title}");
            Output.Table(
                [.. table.Columns.Select(column => (column.Numeric ? ">" : "") + column.Heading)],
                table.Lines.Select(line => table.Columns.Select(column => column.Cell(line)).ToArray()));
            Array.ForEach([.. table.Footnotes()], note => Output.Line($"  {note}"));
        }

        SearchPrinter.Print(report.Searches);
        foreach (var curve in CurveTable.Of(report))
        {
            Output.Line($"\n{curve.Title}");
            Output.Table(
                [.. curve.Headings.Select((heading, column) => column == 0 ? heading : $">{heading}")], curve.Lines);
            Array.ForEach([.. curve.Footnotes()], note => Output.Line($"  {note}"));
        }

        if (Verdicts.Count(report.Rows.Where(row => row.Headline)) is { Count: > 0 } verdicts)
        {
            Output.Line($"\nVerdicts: {string.Join(", ", verdicts.Select(verdict => verdict.Text))}");
        }
    }

    private static void PrintFailures(IEnumerable<RunRow> failed)
    {
        var groups = failed.GroupBy(run => run.Error).ToList();
        foreach (var group in groups.Take(MaxListed))
        {
            Output.Note($"failed: {Output.Count(group.Count(), "run")} of {Some(group.Select(run => $"{run.Config} on {run.Dataset}").Distinct())}: {group.Key}");
        }

        if (groups.Count > MaxListed)
        {
            Output.Note($"failed: and {groups.Count - MaxListed:N0} other causes; --json has them all.");
        }
    }

    private static string Some(IEnumerable<string> names) => names.ToList() is { Count: > 3 } many
        ? $"{string.Join(", ", many.Take(3))} and {many.Count - 3:N0} more"
        : string.Join(", ", names);
}
