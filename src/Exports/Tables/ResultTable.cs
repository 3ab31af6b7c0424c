using SpdBench.Sweeps;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Reports;

namespace SpdBench.Exports.Tables;

/// <summary>One method's line of a <see cref="ResultTable"/>, formatted.</summary>
/// <param name="Row">Null for a method that is published only.</param>
/// <param name="Best">Whether no other line of ours is better.</param>
public sealed record ResultLine(string Config, ReportRow? Row, string Paper, bool Best = false)
{
    /// <summary>The figure of a method that is published only.</summary>
    public PaperCell? Published { get; init; }

    public string Ours => Row is null ? "" : ScoreMetric.Format(Row.Metric, Row.Mean, Row.Std);

    public string AsPublished => Row?.AsPublished is { } score ? ScoreMetric.Format(Row.Metric, score.Mean, score.Std) : "";

    public string Selection => Row?.AsPublished is { } score ? ScoreMetric.FormatDifference(Row.Metric, score.Selection) : "";

    public string Chance => Row?.Chance is { } chance ? ScoreMetric.Format(Row.Metric, chance.Mean, chance.Std) : "";

    /// <summary>Rounded up, so that it never looks more significant than it is.</summary>
    public string P => Row?.Chance?.P is { } p ? $"{Math.Ceiling((p * 1e4) - 1e-9) / 1e4:0.00##}" : "";

    public string Saw => Row?.Saw?.Text ?? "";

    public string Count => Row is null ? "" : Row.Failed > 0 ? $"{Row.N} ({Row.Failed} failed)" : $"{Row.N}";

    public string Difference => Row is null ? "" : ScoreMetric.FormatDifference(Row.Metric, Row.Difference);

    public string Interval => Row?.Interval is { } range
        ? $"[{ScoreMetric.FormatDifference(Row.Metric, range.Low)}, {ScoreMetric.FormatDifference(Row.Metric, range.High)}]"
        : "";

    public string Verdict =>
        Row is null ? "published only" : Row.Verdict is not { } verdict ? "" : verdict.Text(Row.Caveats, Provisional);

    public bool Provisional => Row is { Pending: > 0, Verdict: not Sweeps.Reports.Verdict.NotComparable };
}

/// <summary>The methods on one data set and metric: the table that pages and exports all show.</summary>
public sealed record ResultTable(string Dataset, string MetricName, bool HeldOut, IReadOnlyList<ResultLine> Lines)
{
    public const string ExposureHeading = "Saw of test subject";

    public IEnumerable<ReportRow> Rows => Lines.Select(line => line.Row).OfType<ReportRow>();

    public string Title =>
        $"{Dataset}{(HeldOut ? ", held-out subjects" : "")}: {ScoreMetric.Label(MetricName)}{(IsPooled ? ", pooled" : "")}";

    public bool IsPooled => Rows.Any(row => row.Pooled);

    public bool HasPaper { get; } = Lines.Any(line => line.Paper.Length > 0);

    public bool HasAsPublished { get; } = Lines.Any(line => line.Row?.AsPublished is not null);

    public bool HasChance { get; } = Lines.Any(line => line.Row?.Chance is not null);

    public bool HasSelection { get; } = Lines.Any(line => line.Row?.AsPublished?.Selection is not null);

    /// <summary>
    /// Whether the methods saw different things of the test subject. If they did not, a note says it once.
    /// </summary>
    public bool ExposuresDiffer { get; } =
        Lines.Where(line => line.Row is not null).DistinctBy(line => line.Saw).Count() > 1;

    /// <summary>The report's checks on this data set.</summary>
    public IReadOnlyList<Check> Checks { get; private init; } = [];

    public bool HasVerdicts { get; } = Lines.Any(line => line.Verdict.Length > 0);

    /// <summary>Whether its times are for an epoch, as they are when every method is a network, and not for a run.</summary>
    public bool TimesEpochs { get; } = Lines.Any(line => line.Row?.EpochSeconds is not null)
        && Lines.All(line => line.Row is not { Seconds: not null, EpochSeconds: null });

    public string TimeHeading => TimesEpochs ? "Time / epoch" : "Time / run";

    public string CountHeading => Rows.FirstOrDefault(row => row.Over == Spread.Subjects) is { } bySubject
        ? $"{bySubject.UnitHeading}s"
        : IsPooled ? "Seeds" : "Runs";

    public IReadOnlyList<(string Heading, bool Numeric, Func<ResultLine, string> Cell)> Columns =>
    [
        ("Method", false, line => line.Config),
        ("Ours", true, line => line.Ours),
        .. Optional(HasChance, "Chance", true, line => line.Chance),
        .. Optional(HasChance, "p", true, line => line.P),
        .. Optional(HasAsPublished, "As published", true, line => line.AsPublished),
        .. Optional(HasSelection, "Selection", true, line => line.Selection),
        .. Optional(ExposuresDiffer, ExposureHeading, false, line => line.Saw),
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
        var tables = report.Rows.GroupBy(row => (row.Dataset, row.Metric)).Select(
            rows => Of([.. rows], published[rows.Key], heldOut: false))
            .Concat(report.HeldOut.GroupBy(row => (row.Dataset, row.Metric)).Select(rows => Of([.. rows], [], heldOut: true)));
        var checks = report.Checks.ToLookup(check => check.Dataset);
        return [.. tables.GroupBy(table => table.Dataset)
            .SelectMany(dataset => dataset)
            .Select(table => table with { Checks = [.. checks[table.Dataset]] })];
    }

    public double? Seconds(ReportRow? row) => TimesEpochs ? row?.EpochSeconds : row?.Seconds;

    /// <summary>
    /// All that is printed under the table: its checks, and then <see cref="Notes"/>. None ends in a full stop.
    /// </summary>
    public IEnumerable<string> Footnotes() => CheckNotes().Concat(Notes().Select(note => note.TrimEnd('.')));

    internal IEnumerable<string> CheckNotes() => Checks.Select(
        check =>
            $"Check {check.Code}{(check.Config is null ? "" : $" of {check.Config}")}: {check.Message.TrimEnd('.')}");

    /// <summary>The reason for each verdict, what the second score is, and the rows' notes. Each is given once.</summary>
    public IEnumerable<string> Notes() => Once(Reasons).Concat(Once(PublishedNotes))
        .Concat(ExposuresDiffer ? [] : Exposures())
        .Concat(Once(row => row.Notes.Where(note => row.Reason?.Contains(note, StringComparison.Ordinal) != true)))
        .Concat(PublishedOnlyNotes());

    /// <summary>What the methods saw of the test subject, for a picture, which has no column for it.</summary>
    public IEnumerable<string> Exposures() =>
        Once(row => row.Saw is { } saw ? [$"saw of the test subject: {saw.Text}"] : []);

    private static string Named(IEnumerable<string> configs)
    {
        const int MaxNamed = 8;
        var more = configs.Count() - MaxNamed;
        return string.Join(", ", configs.Take(MaxNamed)) + (more > 0 ? $" and {more} more" : "");
    }

    private static IEnumerable<string> Reasons(ReportRow row) =>
        row.Verdict is { } verdict ? [$"{verdict.Text()}: {row.Reason}"] : [];

    private static IEnumerable<string> PublishedNotes(ReportRow row)
    {
        if (row.AsPublished is { } score)
        {
            var selection = score.Selection is null
                ? ""
                : ". Selection is what that choice on the test set adds to our clean score";
            yield return $"as published: {score.How}{selection}. The verdict rests on the {(score.UsedForVerdict ? "score as published" : "clean score")}";
        }
    }

    /// <summary>Each text once, headed by the methods that it is about unless that is all of them.</summary>
    private IEnumerable<string> Once(Func<ReportRow, IEnumerable<string>> texts)
    {
        var all = Rows.Count();
        return from row in Rows
               from text in texts(row)
               group row.Config by text into configs
               select configs.Count() == all
                   ? char.ToUpperInvariant(configs.Key[0]) + configs.Key[1..]
                   : $"{Named(configs)}: {configs.Key}";
    }

    /// <summary>Without those that are already said of the whole table.</summary>
    private IEnumerable<string> PublishedOnlyNotes() =>
        from line in Lines
        from note in line.Published?.Notes() ?? []
        group line.Config by note into configs
        where !Lines.All(line => (line.Row?.Notes ?? line.Published!.Notes()).Contains(configs.Key))
        select $"{Named(configs)}: {configs.Key}";

    private static ResultTable Of(List<ReportRow> rows, IEnumerable<PaperCell> published, bool heldOut)
    {
        var metric = rows[0].Metric;
        var best = rows.Count < 2 ? null
            : ScoreMetric.HigherIsBetter(metric) ? rows.Max(row => row.Mean)
            : rows.Min(row => row.Mean);
        return new(rows[0].Dataset, metric, heldOut,
        [
            .. rows.Select(row => new ResultLine(
                row.Config,
                row,
                ScoreMetric.Format(metric, row.Paper?.Mean, row.Paper?.Std, row.Paper?.StandardError),
                best is not null && row.Mean == best)),
            .. published.Select(cell =>
                new ResultLine(cell.Config, null, ScoreMetric.Format(metric, cell.Mean, cell.Std, cell.StandardError))
                {
                    Published = cell,
                }),
        ]);
    }

    private static (string, bool, Func<ResultLine, string>)[] Optional(
        bool shown, string heading, bool numeric, Func<ResultLine, string> cell) => shown ? [(heading, numeric, cell)] : [];
}
