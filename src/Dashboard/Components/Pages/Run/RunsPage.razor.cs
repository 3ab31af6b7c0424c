using SpdBench.Dashboard.Components.Shared;
using SpdBench.Service;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Dashboard.Components.Pages.Run;

public sealed partial class RunsPage
{
    private static readonly (RunOrder Order, string Heading, string? Classes)[] Columns =
    [
        (RunOrder.Config, "Configuration", "name"),
        (RunOrder.State, "State", null),
        (RunOrder.Score, "Score", "score"),
        (RunOrder.Dataset, "Data set", "text"),
        (RunOrder.Seed, "Seed", "number"),
        (RunOrder.Fold, "Fold", "text"),
        (RunOrder.Seconds, "Time", "number"),
        (RunOrder.Attempts, "Attempts", "number"),
        (RunOrder.Finished, "Finished", "whole muted"),
    ];

    private Dictionary<string, string> _sweeps = [];
    private Page<RunLine>? _runs;
    private bool _running;

    protected override bool Changing => _running;

    [SupplyParameterFromQuery(Name = "sweep")]
    private string? SweepId { get; set; }

    [SupplyParameterFromQuery(Name = "dataset")]
    private string? Dataset { get; set; }

    [SupplyParameterFromQuery(Name = "config")]
    private string? Config { get; set; }

    [SupplyParameterFromQuery(Name = "subject")]
    private string? Subject { get; set; }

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
        var filter = new RunFilter(SweepId, Dataset, Config, Words.Parse<RunState>(State), Search, Order, Descending);
        var runs = await Queries.ListAsync(filter with { Unit = Subject }, Window, Closed);
        Dictionary<string, IReadOnlyList<Check>> checks = [];
        Dictionary<string, Func<RunRow, Exposure?>> exposures = [];
        foreach (var sweep in runs.Items.Select(listing => listing.SweepId).Distinct())
        {
            checks[sweep] = await Reports.DataChecksAsync(sweep, Closed);
            exposures[sweep] = await Reports.ExposuresAsync(sweep, Closed);
        }

        var lines =
            from listing in runs.Items
            let own = checks[listing.SweepId].Where(check => check.Dataset == listing.Run.Dataset)
            select new RunLine(listing, [.. own.Select(check => check.Code)], exposures[listing.SweepId](listing.Run));
        _runs = new([.. lines], runs.Total, runs.Offset, runs.Limit);
    }

    private string SortLink(RunOrder order) =>
        With(("sort", (order == Order && !Descending ? "-" : "") + Words.Of(order)), ("page", null));
}
