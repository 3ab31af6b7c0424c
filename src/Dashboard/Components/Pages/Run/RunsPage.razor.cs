using SpdBench.Dashboard.Components.Shared;
using SpdBench.Service;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Dashboard.Components.Pages.Run;

public sealed partial class RunsPage
{
    private static readonly (RunOrder Order, string Heading, bool Numeric)[] Columns =
    [
        (RunOrder.Config, "Configuration", false), (RunOrder.State, "State", false), (RunOrder.Score, "Score", false),
        (RunOrder.Dataset, "Data set", false), (RunOrder.Seed, "Seed", true),
        (RunOrder.Fold, "Fold", false), (RunOrder.Seconds, "Time", true), (RunOrder.Attempts, "Attempts", true),
        (RunOrder.Finished, "Finished", false),
    ];

    private Dictionary<string, string> _sweeps = [];
    private Page<RunListing>? _runs;
    private ILookup<(string Sweep, string Dataset), string> _checks = null!;
    private Dictionary<string, Func<RunRow, Exposure?>> _exposures = [];
    private bool _running;

    protected override bool Changing => _running;

    [SupplyParameterFromQuery(Name = "sweep")]
    private string? SweepId { get; set; }

    [SupplyParameterFromQuery(Name = "dataset")]
    private string? Dataset { get; set; }

    [SupplyParameterFromQuery(Name = "config")]
    private string? Config { get; set; }

    [SupplyParameterFromQuery(Name = "state")]
    private string? State { get; set; }

    [SupplyParameterFromQuery(Name = "search")]
    private string? Search { get; set; }

    /// <summary>A column's name, after a minus sign for descending.</summary>
    [SupplyParameterFromQuery(Name = "sort")]
    private string? Sort { get; set; }

    [SupplyParameterFromQuery(Name = "page")]
    private string? PageNumber { get; set; }

    [Inject]
    private SweepService SweepService { get; set; } = null!;

    [Inject]
    private RunQueries Queries { get; set; } = null!;

    [Inject]
    private ReportService Reports { get; set; } = null!;

    private Paging Window => Pager.Window(PageNumber, 25);

    private RunOrder Order =>
        Words.Parse<RunOrder>(Sort?.TrimStart('-')) ?? (SweepId is null ? RunOrder.Finished : RunOrder.Position);

    /// <summary>Across sweeps, the latest runs come first unless another order is asked for.</summary>
    private bool Descending => Sort is ['-', ..] || (Sort ?? SweepId) is null;

    protected override async Task LoadAsync()
    {
        var sweeps = await SweepNames.RecentAsync(SweepService, SweepId is null ? [] : [SweepId], Closed);
        _sweeps = SweepNames.Labels(sweeps);
        _running = sweeps.Any(sweep => (SweepId ?? sweep.Id) == sweep.Id && sweep.Running > 0);
        var runs = await Queries.ListAsync(
            new(SweepId, Dataset, Config, Words.Parse<RunState>(State), Search, Order, Descending), Window, Closed);
        List<(string Sweep, Check Check)> checks = [];
        Dictionary<string, Func<RunRow, Exposure?>> exposures = [];
        foreach (var sweep in runs.Items.Select(listing => listing.SweepId).Distinct())
        {
            checks.AddRange((await Reports.DataChecksAsync(sweep, Closed)).Select(check => (sweep, check)));
            exposures[sweep] = await Reports.ExposuresAsync(sweep, Closed);
        }

        _checks = checks.ToLookup(each => (each.Sweep, each.Check.Dataset), each => each.Check.Code);
        _exposures = exposures;
        _runs = runs;
    }

    private string SortLink(RunOrder order) =>
        With(("sort", (order == Order && !Descending ? "-" : "") + Words.Of(order)), ("page", null));
}
