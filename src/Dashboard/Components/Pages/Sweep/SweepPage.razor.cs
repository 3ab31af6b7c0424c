using SpdBench.Dashboard.Components.Shared;
using SpdBench.Exports.Plots;
using SpdBench.Exports.Tables;
using SpdBench.Service;
using SpdBench.Storage.Ledger;
using SpdBench.Storage.Model;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Reports;

namespace SpdBench.Dashboard.Components.Pages.Sweep;

public sealed partial class SweepPage
{
    private static readonly (string? View, string Label)[] Views =
    [
        (null, "Comparison"),
        ("subjects", "Subjects"),
        ("search", "Search"),
        ("curves", "Learning curves"),
        ("errors", "ROC and confusion"),
        ("file", "Sweep file"),
    ];

    private static readonly (string Format, string Label)[] Formats =
    [
        ("html", "HTML report"), ("latex", "LaTeX"), ("subjects-latex", "LaTeX by subject"),
        ("markdown", "Markdown"), ("csv", "CSV"), ("runs-csv", "CSV of the runs"),
        ("predictions-csv", "CSV of the predictions"), ("json", "JSON"), ("plots", "All plots as SVG"),
    ];

    private SweepStatus? _status;
    private SweepReport? _report;
    private IReadOnlyList<ResultTable> _tables = [];
    private ResultTable? _table;
    private CurveTable? _curve;
    private IReadOnlyList<Plot> _plots = [];
    private SubjectTable? _subjects;
    private SweepText? _text;
    private (string?, string?, string?, string?, long) _drawn;

    [Parameter]
    public string Id { get; set; } = "";

    protected override bool Changing => true;

    [SupplyParameterFromQuery(Name = "view")]
    private string? AskedView { get; set; }

    [SupplyParameterFromQuery(Name = "dataset")]
    private string? AskedDataset { get; set; }

    [SupplyParameterFromQuery(Name = "metric")]
    private string? AskedMetric { get; set; }

    [SupplyParameterFromQuery(Name = "search")]
    private string? AskedSearch { get; set; }

    [SupplyParameterFromQuery(Name = "page")]
    private string? PageNumber { get; set; }

    [Inject]
    private SweepService SweepService { get; set; } = null!;

    [Inject]
    private ReportService Reports { get; set; } = null!;

    [Inject]
    private EvidenceCache Evidence { get; set; } = null!;

    private string? View { get; set; }

    private Paging Window => Pager.Window(PageNumber, 100);

    private List<string> Datasets => [.. _tables.Select(table => table.Dataset).Distinct()];

    private List<string> MetricNames =>
        [.. _tables.Where(table => table.Dataset == _table?.Dataset).Select(table => table.MetricName).Distinct()];

    private bool OffersMetrics => View is null or "subjects" && MetricNames.Count > 1;

    private bool HasSubjectScores => _report!.Rows.Any(row => row is { Over: Spread.Subjects, Mean: not null });

    private string DataHash => _text!.Outline.Datasets.First(dataset => dataset.Name == _table!.Dataset).Hash;

    /// <summary>A curve has a summary of its own.</summary>
    private List<ResultTable> TablesOffCurves
    {
        get
        {
            var points = _report!.Curves.SelectMany(curve => curve.Points).Select(point => point.Dataset).ToHashSet();
            return [.. _tables.Where(table => !points.Contains(table.Dataset))];
        }
    }

    private ResultTable? HeldOut => _tables.FirstOrDefault(
        table => table.HeldOut && (table.Dataset, table.MetricName) == (_table?.Dataset, _table?.MetricName));

    protected override async Task LoadAsync()
    {
        var status = await SweepService.StatusAsync(Id, Closed);
        var report = _report is null || (status.Id, status.Revision) != (_status?.Id, _status?.Revision)
            ? await Reports.ReportAsync(Id, Closed)
            : _report;
        var text = status.Id == _status?.Id ? _text! : await SweepService.TextAsync(Id, Closed);
        var tables = ReferenceEquals(report, _report) ? _tables : ResultTable.Of(report);
        var dataset = tables.Any(table => table.Dataset == AskedDataset) ? AskedDataset : tables[0].Dataset;
        var shown = tables.Where(table => table.Dataset == dataset).OrderBy(table => table.MetricName != AskedMetric).First();
        var view = ViewsOf(report, text.Outline).Find(each => each.View == AskedView).View;
        var curve = CurveTable.Of(report).FirstOrDefault(each => each.Has(shown));

        // Curves and predictions are bulky, so they are read again only when a run has added to them.
        var drawn =
            (status.Id, view, shown.Dataset, shown.MetricName, view == "subjects" ? status.Revision : status.Succeeded);
        if (drawn != _drawn)
        {
            _subjects = view == "subjects" ? SubjectTable.Of(report, shown) : null;
            string[] warnings = [.. shown.Checks.Select(check => check.Code)
                .Where(code => code != Check.ProtocolChosen)
                .Distinct()
                .Select(code => $"Check: {code}")];
            _plots = view is "file" or "search"
                ? []
                : [.. (await DrawAsync(view, report, shown)).OfType<Plot>()
                    .Select(plot => plot.WithNotes(shown.Exposures()).WithWarnings(warnings))];
            if (view is null or "curves" && curve is not null && DataCurvePlot.Of(curve) is { } curvePlot)
            {
                _plots = [curvePlot, .. _plots];
            }
        }

        _status = status;
        _text = text;
        _report = report;
        _tables = tables;
        _table = shown;
        _curve = curve;
        _drawn = drawn;
        View = view;
    }

    private static List<(string? View, string Label)> ViewsOf(SweepReport report, SweepOutline outline) =>
    [
        .. Views.Where(each => each.View switch
        {
            "search" => report.Searches.Count > 0,
            "subjects" => outline.Datasets.Any(dataset => dataset.Subjects > 1)
                || report.Rows.Any(row => row.Over == Spread.Subjects),
            _ => true,
        }),
    ];

    private static IEnumerable<(SweepAction, string)> Offered(SweepStatus status) => new (SweepAction Action, string Label, bool Possible)[]
    {
        (SweepAction.Pause, "Pause", status.State == SweepState.Running),
        (SweepAction.Resume, "Resume", status.State is SweepState.Paused or SweepState.Cancelled),
        (SweepAction.Cancel, "Cancel", status.State is SweepState.Running or SweepState.Paused),
        (SweepAction.Retry, "Retry failed runs", status.Failed > 0),
    }.Where(offer => offer.Possible).Select(offer => (offer.Action, offer.Label));

    private async Task<IEnumerable<Plot?>> DrawAsync(string? view, SweepReport report, ResultTable table)
    {
        var links = Links.RunsBehind(report.Id, table.Dataset);
        if (view is null)
        {
            return [ScorePlots.Comparison(table, links), ScorePlots.Time(table, links)];
        }

        if (view == "subjects")
        {
            return _subjects is null ? [] : [SubjectPlot.Of(_subjects, links)];
        }

        var methods = await MethodRuns.Of(report, table)
            .ToAsyncEnumerable()
            .Select(async (runs, _, _) => await Evidence.LoadAsync(runs, Closed))
            .ToListAsync();
        return view == "curves"
            ? [.. CurvePlots.OfMethods(table.Dataset, methods)]
            :
            [
                RocPlots.OfMethods(table.Dataset, methods),
                .. methods.Select(ConfusionPlot.Of),
                .. methods.Where(method => method.Roc.Count > 1).Select(RocPlots.OfClasses),
            ];
    }

    private Ranking? RankingOf(ResultTable table) =>
        _report?.Rankings.FirstOrDefault(ranking => (ranking.Dataset, ranking.Metric) == (table.Dataset, table.MetricName));

    private Task ApplyAsync(SweepAction action) => ActAsync(Role.Submit, _ => SweepService.ApplyAsync(Id, action, Closed));
}
