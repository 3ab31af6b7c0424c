using System.Buffers;
using System.Globalization;
using System.Text;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Exports.Tables;

/// <summary>RFC 4180 tables for further analysis: scores are fractions, at full precision.</summary>
internal static class CsvExport
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    public static string Rows(SweepReport report) => Rows(report, ChecksOf(report, Describe));

    private static string Rows(SweepReport report, Func<string, string, string> checks) => Write<(ReportRow Row, bool HeldOut)>(
        [.. report.Rows.Select(row => (row, false)), .. report.HeldOut.Select(row => (row, true))],
        [
            ("dataset", line => line.Row.Dataset),
            ("samples", line => line.Row.Samples),
            ("config", line => line.Row.Config),
            ("metric", line => line.Row.Metric),
            ("held_out", line => line.HeldOut),
            ("mean", line => line.Row.Mean),
            ("std", line => line.Row.Std),
            ("max", line => line.Row.Max),
            ("n", line => line.Row.N),
            ("failed", line => line.Row.Failed),
            ("pending", line => line.Row.Pending),
            ("seconds", line => line.Row.Seconds),
            ("epoch_seconds", line => line.Row.EpochSeconds),
            ("paper_mean", line => line.Row.Paper?.Mean),
            ("paper_std", line => line.Row.Paper?.Std),
            ("paper_n", line => line.Row.Paper?.N),
            ("difference", line => line.Row.Difference),
            ("interval_low", line => line.Row.Interval?.Low),
            ("interval_high", line => line.Row.Interval?.High),
            ("verdict", line => line.Row.Verdict?.Text()),
            ("notes", line => string.Join("; ", line.Row.Notes)),
            ("margin", line => line.Row.Margin),
            ("caveats", line => string.Join("; ", line.Row.Caveats)),
            ("reason", line => line.Row.Reason),
            ("pooled", line => line.Row.Pooled),
            ("as_published_mean", line => line.Row.AsPublished?.Mean),
            ("as_published_std", line => line.Row.AsPublished?.Std),
            ("as_published_how", line => line.Row.AsPublished?.How),
            ("checks", line => checks(line.Row.Dataset, line.Row.Config)),
            ("saw", line => line.Row.Saw?.Text),
            ("paper_standard_error", line => line.Row.Paper?.StandardError),
            ("chance_mean", line => line.Row.Chance?.Mean),
            ("chance_std", line => line.Row.Chance?.Std),
            ("chance_n", line => line.Row.Chance?.N),
            ("p", line => line.Row.Chance?.P),
        ]);

    public static string Runs(SweepReport report) => Write(
        report.Runs,
        [
            ("id", run => run.Id),
            ("dataset", run => run.Dataset),
            ("config", run => run.Config),
            ("seed", run => run.Seed),
            ("fold", run => run.Fold),
            ("unit", run => run.Unit),
            ("held_out", run => run.HeldOut),
            ("state", run => run.State.ToString().ToLowerInvariant()),
            .. report.Rows.Select(row => row.Metric).Distinct().Select(metric => (metric, Score(metric))),
            ("seconds", run => run.Seconds),
            ("epoch_seconds", run => run.EpochSeconds),
            ("error", run => run.Error),
            ("checks", ChecksOfRuns(report, Describe)),
            ("saw", ExposureOfRuns(report)),
        ]);

    /// <summary>For any run, what its row says that the model saw of the test subject.</summary>
    public static Func<RunRow, string?> ExposureOfRuns(SweepReport report)
    {
        var rows = report.Rows.ToLookup(row => (row.Dataset, row.Config));
        var heldOut = report.HeldOut.ToLookup(row => (row.Dataset, row.Config));
        return run => (run.HeldOut ? heldOut : rows)[(run.Dataset, run.Config)].FirstOrDefault()?.Saw?.Text;
    }

    /// <summary>For any run, the checks that are about it, in one cell.</summary>
    public static Func<RunRow, string> ChecksOfRuns(SweepReport report, Func<Check, string> describe)
    {
        var checks = ChecksOf(report, describe);
        return run => checks(run.Dataset, run.Config);
    }

    public static string Line(IEnumerable<object?> cells) => string.Join(',', cells.Select(Cell)) + "\r\n";

    private static string Describe(Check check) => $"{check.Code}: {check.Message}";

    /// <summary>From a data set and a configuration.</summary>
    private static Func<string, string, string> ChecksOf(SweepReport report, Func<Check, string> describe)
    {
        var checks = report.Checks.ToLookup(check => (check.Dataset, check.Config));
        return (dataset, config) => string.Join("; ", checks[(dataset, null)].Concat(checks[(dataset, config)]).Select(describe));
    }

    private static Func<RunRow, object?> Score(string metric) => run => run.Score(metric);

    private static string Write<T>(IReadOnlyList<T> rows, List<(string Heading, Func<T, object?> Cell)> columns)
    {
        var csv = new StringBuilder(Line(columns.Select(column => column.Heading)));
        foreach (var row in rows)
        {
            csv.Append(Line(columns.Select(column => column.Cell(row))));
        }

        return csv.ToString();
    }

    private static string Cell(object? value) => value switch
    {
        bool flag => flag ? "true" : "false",

        // A spreadsheet would run such text as a formula, even in quotes; the apostrophe makes it text.
        string text when text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..] => Cell("'" + text),
        string text when text.AsSpan().ContainsAny(NeedQuotes) => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
