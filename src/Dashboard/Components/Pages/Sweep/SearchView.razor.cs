using SpdBench.Dashboard.Components.Shared;
using SpdBench.Exports.Plots;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Dashboard.Components.Pages.Sweep;

/// <summary>One search of a data set: the best so far, the scores against each parameter, and every trial.</summary>
public sealed partial class SearchView
{
    private List<int> _own = [];
    private int _place;
    private SearchReport? _search;
    private IReadOnlyList<Trial> _ranked = [];
    private IReadOnlyList<Plot> _plots = [];

    [Parameter]
    [EditorRequired]
    public string SweepId { get; set; } = "";

    [Parameter]
    [EditorRequired]
    public string Dataset { get; set; } = "";

    /// <summary>All of the sweep's.</summary>
    [Parameter]
    [EditorRequired]
    public IReadOnlyList<SearchReport> Searches { get; set; } = [];

    /// <summary>A place in <see cref="Searches"/>, as the address gives it.</summary>
    [Parameter]
    public string? Asked { get; set; }

    [Parameter]
    public EventCallback<string?> Chosen { get; set; }

    [Parameter]
    public Paging Paging { get; set; } = new();

    private IEnumerable<string> Keys => _search!.Settings["space"]!.AsObject().Select(entry => entry.Key);

    private string? Resource => (string?)_search!.Settings["halving"]?["resource"];

    protected override void OnParametersSet()
    {
        _own = [.. Enumerable.Range(0, Searches.Count).Where(place => Searches[place].Dataset == Dataset)];
        _place = int.TryParse(Asked, out var asked) && _own.Contains(asked) ? asked : _own.FirstOrDefault();
        var search = _own.Count == 0 ? null : Searches[_place];
        if (search is not null && !ReferenceEquals(search, _search))
        {
            var sign = ScoreMetric.HigherIsBetter(search.Metric) ? 1 : -1;
            _plots = [.. SearchPlots.Of(search, run => Links.Run(run, SweepId))];
            _ranked =
            [
                .. search.Trials.OrderByDescending(trial => trial.Number == search.BestTrial)
                    .ThenByDescending(trial => trial.Score is not null)
                    .ThenByDescending(trial => trial.Budget)
                    .ThenByDescending(trial => sign * trial.Score),
            ];
        }

        _search = search;
    }

    private string NameOf(string place)
    {
        var search = Searches[int.Parse(place, System.Globalization.CultureInfo.InvariantCulture)];
        return $"{search.Config}{(search.Fold is null ? "" : $", fold {search.Fold}")}, seed {search.SeedsText}";
    }

    private IEnumerable<(string Name, string? Value)> FactsOf(Trial best) =>
    [
        .. best.Parameters.Select(entry => (entry.Key, (string?)Trial.Show(entry.Value))),
        ($"Validation: {ScoreMetric.Label(_search!.Metric)}", ScoreMetric.Format(_search.Metric, best.Score)),
        ("Trial",
            $"{best.Number} of {_search.Trials.Count}{(Resource is null ? "" : $", with {Resource} = {best.Budget}")}"),
    ];

    private string StateOf(Trial trial) => trial switch
    {
        { Error: { } error } => $"passed over: {error}",
        { Rungs: [.., { HasEnded: false }] } => trial.Rungs.Count > 1 ? "promoted" : "queued or running",
        _ when trial.Number == _search!.BestTrial => _search.Finished ? "winner" : "best so far",
        _ => "scored",
    };
}
