using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Reports;

namespace SpdBench.Exports.Tables;

/// <summary>One method's line of a <see cref="ResultTable"/>, formatted.</summary>
/// <param name="Row">Null for a method that is published only.</param>
/// <param name="Best">Whether no other line of ours is better.</param>
public sealed record ResultLine(string Config, ReportRow? Row, string Paper, bool Best = false)
{
    public string Ours => Row is null ? "" : Metric.Format(Row.Metric, Row.Mean, Row.Std);

    public string Count => Row is null ? "" : Row.Failed > 0 ? $"{Row.N} ({Row.Failed} failed)" : $"{Row.N}";

    public string Difference => Row is null ? "" : Metric.FormatDifference(Row.Metric, Row.Difference);

    public string Interval => Row?.Interval is { } range ? $"[{Metric.FormatDifference(Row.Metric, range.Low)}, {Metric.FormatDifference(Row.Metric, range.High)}]" : "";

    public string Verdict => Row is null ? "published only" : Row.Verdict is not { } verdict ? "" : verdict.Text() + (Provisional ? " so far" : "");

    public bool Provisional => Row is { Pending: > 0, Verdict: not Sweeps.Reports.Verdict.NotComparable };
}

/// <summary>The methods on one data set and metric: the table that pages and exports all show.</summary>
public sealed record ResultTable(string Dataset, string MetricName, bool HeldOut, IReadOnlyList<ResultLine> Lines)
{
    public IEnumerable<ReportRow> Rows => Lines.Select(line => line.Row).OfType<ReportRow>();

    public string Title => $"{Dataset}{(HeldOut ? ", held-out subjects" : "")}: {Metric.Label(MetricName)}";

    public bool HasPaper { get; } = Lines.Any(line => line.Paper.Length > 0);

    public bool HasVerdicts { get; } = Lines.Any(line => line.Verdict.Length > 0);

    /// <summary>Whether its times are for an epoch, as they are when every method is a network, and not for a run.</summary>
    public bool TimesEpochs { get; } = Lines.Any(line => line.Row?.EpochSeconds is not null) && Lines.All(line => line.Row is not { Seconds: not null, EpochSeconds: null });

    public string TimeHeading => TimesEpochs ? "Time / epoch" : "Time / run";

    public string CountHeading => Rows.Any(row => row.Over == Spread.Subjects) ? "Subjects" : "Runs";

    public IReadOnlyList<(string Heading, bool Numeric, Func<ResultLine, string> Cell)> Columns =>
    [
        ("Method", false, line => line.Config),
        ("Ours", true, line => line.Ours),
        (CountHeading, true, line => line.Count),
        .. Optional(HasPaper, "Paper", true, line => line.Paper),
        .. Optional(HasPaper, "Difference", true, line => line.Difference),
        .. Optional(HasPaper, "90% interval", true, line => line.Interval),
        .. Optional(HasVerdicts, "Verdict", false, line => line.Verdict),
        (TimeHeading, true, line => Durations.Format(Seconds(line.Row))),
    ];

    /// <summary>Every table of a report: by data set, the cross-validation before the held-out subjects.</summary>
    public static IReadOnlyList<ResultTable> Of(SweepReport report)
    {
        var published = report.PublishedOnly.ToLookup(cell => (cell.Dataset, cell.Metric));
        var tables = report.Rows.GroupBy(row => (row.Dataset, row.Metric)).Select(rows => Of([.. rows], published[rows.Key], heldOut: false))
            .Concat(report.HeldOut.GroupBy(row => (row.Dataset, row.Metric)).Select(rows => Of([.. rows], [], heldOut: true)));
        return [.. tables.GroupBy(table => table.Dataset).SelectMany(dataset => dataset)];
    }

    public double? Seconds(ReportRow? row) => TimesEpochs ? row?.EpochSeconds : row?.Seconds;

    /// <summary>Each note once, headed by the methods that it is about unless that is all of them.</summary>
    /// <param name="besideReasons">Leaves out what a verdict's reason says already.</param>
    public IEnumerable<string> Notes(bool besideReasons = false)
    {
        var all = Rows.Count();
        return from row in Rows
               from note in row.Notes
               where !besideReasons || row.Reason?.Contains(note, StringComparison.Ordinal) != true
               group row.Config by note into configs
               let count = configs.Count()
               select count == all ? char.ToUpperInvariant(configs.Key[0]) + configs.Key[1..] : $"{string.Join(", ", configs.Take(8))}{(count > 8 ? $" and {count - 8} more" : "")}: {configs.Key}";
    }

    private static ResultTable Of(List<ReportRow> rows, IEnumerable<PaperCell> published, bool heldOut)
    {
        var metric = rows[0].Metric;
        var best = rows.Count < 2 ? null : Metric.HigherIsBetter(metric) ? rows.Max(row => row.Mean) : rows.Min(row => row.Mean);
        return new(rows[0].Dataset, metric, heldOut,
        [
            .. rows.Select(row => new ResultLine(row.Config, row, Metric.Format(metric, row.Paper?.Mean, row.Paper?.Std), best is not null && row.Mean == best)),
            .. published.Select(cell => new ResultLine(cell.Config, null, Metric.Format(metric, cell.Mean, cell.Std))),
        ]);
    }

    private static (string, bool, Func<ResultLine, string>)[] Optional(bool shown, string heading, bool numeric, Func<ResultLine, string> cell) => shown ? [(heading, numeric, cell)] : [];
}
