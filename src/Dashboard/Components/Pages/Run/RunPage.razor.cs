using System.Text.Json.Nodes;
using SpdBench.Dashboard.Components.Shared;
using SpdBench.Exports;
using SpdBench.Exports.Plots;
using SpdBench.Service;
using SpdBench.Storage.Ledger;
using SpdBench.Storage.Model;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Dashboard.Components.Pages.Run;

public sealed partial class RunPage
{
    private const int LongestValue = 800;

    private RunRecord? _record;
    private string? _sweepName;
    private IReadOnlyList<Check> _checks = [];
    private Exposure? _saw;
    private ConfusionMatrix? _confusion;
    private IReadOnlyList<Plot?> _plots = [];
    private IReadOnlyList<string> _nights = [];
    private Plot? _hypnogram;

    [Parameter]
    public string Id { get; set; } = "";

    protected override bool Changing => _record is not null && Row.State is RunState.Queued or RunState.Running;

    [SupplyParameterFromQuery(Name = "sweep")]
    private string? SweepId { get; set; }

    [SupplyParameterFromQuery(Name = "recording")]
    private string? Recording { get; set; }

    [Inject]
    private RunDetailQueries Details { get; set; } = null!;

    [Inject]
    private SweepService SweepService { get; set; } = null!;

    [Inject]
    private ReportService Reports { get; set; } = null!;

    private RunListing Listing => _record!.Sweeps.FirstOrDefault(listing => listing.SweepId == SweepId) ?? _record.Sweeps[0];

    private RunRow Row => Listing.Run;

    private string? Night => _nights.Contains(Recording) ? Recording : _nights is [var first, ..] ? first : null;

    private IEnumerable<(string, string)> Headlines =>
        ScoreMetric.Classification.Concat(ScoreMetric.Regression).Prepend(Listing.Metric).Distinct().Where(Row.Metrics.ContainsKey)
            .Select(metric => (ScoreMetric.Label(metric), ScoreMetric.Format(metric, Row.Metrics[metric])));

    private (string, string?)[] Provenance =>
    [
        ("Run", _record!.Id),
        ("Data hash", _record.Job.DataHash),
        ("SpdBench", _record.Detail?.Provenance?.Version),
        ("Device", _record.Detail?.Provenance?.Device),
        ("Processor", _record.Detail?.Provenance?.Cpu),
        ("Runtime", _record.Detail?.Provenance?.Runtime),
        ("Time", Durations.Format(Row.Seconds)),
        ("Time / epoch", Durations.Format(Row.EpochSeconds)),
    ];

    protected override async Task LoadAsync()
    {
        _record = await Details.FindAsync(Id, Closed) ?? throw NotFoundException.Of("run", Id);
        var detail = _record.Detail ?? new();
        var evidence = MethodEvidence.Of(Row.Config, "this run", [detail]);
        _confusion = evidence.Confusion;
        _plots = [.. CurvePlots.OfRun(detail.Curve), ConfusionPlot.Of(evidence), RocPlots.OfClasses(evidence)];
        _nights = HypnogramPlot.Recordings(detail.Predictions);
        _hypnogram = Night is null ? null : HypnogramPlot.Of(detail.Predictions!, Night);
        _sweepName = (await SweepService.StatusAsync(Listing.SweepId, Closed)).Name;
        _checks = [.. (await Reports.DataChecksAsync(Listing.SweepId, Closed)).Where(
            check => check.IsAbout(Row.Dataset, Row.Config))];
        var exposureOf = await Reports.ExposuresAsync(Listing.SweepId, Closed);
        _saw = exposureOf(Row);
    }

    private Task RetryAsync() =>
        ActAsync(Role.Submit, _ => SweepService.ApplyAsync(Listing.SweepId, SweepAction.Retry, Closed));

    /// <summary>A parameter may hold a whole file, such as a lead field, so long values are cut short.</summary>
    private static IEnumerable<(string Name, string? Value)> FactsOf(JsonObject keys) =>
        from key in keys
        where key.Value is not (null or JsonArray { Count: 0 })
        let text = Words.Of(key.Value)
        select (key.Key, text.Length > LongestValue ? $"{text[..LongestValue]}… ({text.Length:N0} characters)" : text);
}
