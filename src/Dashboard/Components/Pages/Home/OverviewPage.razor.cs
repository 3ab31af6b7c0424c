using SpdBench.Dashboard.Components.Pages.Cluster;
using SpdBench.Dashboard.Components.Shared;
using SpdBench.Service;
using SpdBench.Storage.Ledger;
using SpdBench.Storage.Model;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Dashboard.Components.Pages.Home;

public sealed partial class OverviewPage
{
    private readonly Dictionary<string, (long Revision, IReadOnlyList<VerdictCount> Counts, string[] Checks)> _verdicts = [];
    private Page<SweepStatus>? _sweeps;
    private List<WorkerStatus> _workers = [];
    private List<OpenSweep> _open = [];

    protected override bool Changing => true;

    [SupplyParameterFromQuery(Name = "page")]
    private string? PageNumber { get; set; }

    [Inject]
    private SweepService SweepService { get; set; } = null!;

    [Inject]
    private ReportService Reports { get; set; } = null!;

    [Inject]
    private RunLedger Ledger { get; set; } = null!;

    [Inject]
    private ClusterView Cluster { get; set; } = null!;

    private Paging Window => Pager.Window(PageNumber, 15);

    private (string, string)[] Totals =>
    [
        ("Workers", $"{_workers.Count}"),
        ("Slots in use", $"{_workers.Sum(WorkersPage.SlotsInUse)} of {_workers.Sum(worker => worker.Worker.Slots)}"),
        ("Runs queued", $"{_open.Sum(sweep => (long)sweep.Queued):N0}"),
        ("Sweeps", $"{_sweeps?.Total:N0}"),
    ];

    protected override async Task LoadAsync()
    {
        _workers = [.. (await Cluster.WorkersAsync() ?? []).Where(worker => worker.Alive)];
        _open = await Ledger.OpenSweepsAsync();
        _sweeps = await SweepService.ListAsync(Window, cancellation: Closed);
        foreach (var sweep in _sweeps.Items.Where(sweep =>
            sweep.Paper is not null && !(_verdicts.TryGetValue(sweep.Id, out var known) && known.Revision == sweep.Revision)))
        {
            var report = await Reports.ReportAsync(sweep.Id, Closed);
            _verdicts[sweep.Id] = (
                sweep.Revision,
                Verdicts.Count(report.Rows.Where(row => row.Headline)),
                [.. report.Checks.Select(check => check.Code).Distinct()]);
        }
    }

    private Task RunQuickstartAsync() => ActAsync(Role.Submit, async caller =>
    {
        var (sweep, _) = await SweepService.SubmitAsync(
            new(Quickstart.Sweep) { Resume = true }, submittedBy: caller, cancellation: Closed);
        Navigation.NavigateTo(Links.Sweep(sweep.Id));
    });
}
