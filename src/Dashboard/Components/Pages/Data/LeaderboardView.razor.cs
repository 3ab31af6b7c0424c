using SpdBench.Dashboard.Components.Shared;
using SpdBench.Service;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps.Leaderboards;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Dashboard.Components.Pages.Data;

/// <summary>One leaderboard of a data set, with the choice of its protocol and metric.</summary>
public sealed partial class LeaderboardView
{
    private const int BarWidth = 170;

    private Leaderboard? _board;
    private IReadOnlyList<BoardEntry> _entries = [];
    private double _lowest;
    private double _highest;

    [Parameter]
    [EditorRequired]
    public Leaderboards Boards { get; set; } = null!;

    /// <summary>A leaderboard's key.</summary>
    [Parameter]
    public string? AskedProtocol { get; set; }

    /// <summary>A sweep whose protocol to show, unless one is asked for.</summary>
    [Parameter]
    public string? AskedSweep { get; set; }

    [Parameter]
    public Paging Paging { get; set; } = new();

    [Parameter]
    public EventCallback<string?> ProtocolChosen { get; set; }

    [Parameter]
    public EventCallback<string?> MetricChosen { get; set; }

    private string Metric => Boards.Metric!;

    /// <summary>These are about the data and the protocol, and so about the published figures too.</summary>
    private IEnumerable<string> SharedChecks => _board!.Checks.Select(check => check.Code).Distinct();

    protected override void OnParametersSet()
    {
        _board = Boards.Boards.OrderBy(board => board.Key != AskedProtocol)
            .ThenBy(board => !board.Sweeps.Contains(AskedSweep ?? ""))
            .FirstOrDefault();
        _entries = Paging.Apply(_board?.Entries ?? []).Items;
        var ends = _entries.Where(entry => entry.Rank is not null)
            .SelectMany(entry => new[] { entry.Mean, entry.Interval?.Low, entry.Interval?.High })
            .ToList();
        _lowest = ends.Min() ?? 0;
        _highest = ends.Max() ?? 0;
    }

    private static string Range(TablePlace place) =>
        place.Best == place.Worst ? "" : $" ({Words.Ordinal(place.Best)}–{Words.Ordinal(place.Worst)})";

    private string NameOf(string key) => Boards.Boards.FirstOrDefault(board => board.Key == key) is { } board
        ? Words.Protocol(board.Protocol) + (board.Pooled ? ", pooled" : "")
        : "";

    private string Describe(Interval? interval) => interval is null
        ? ""
        : Words.Signed($"[{ScoreMetric.Format(Metric, interval.Low)}, {ScoreMetric.Format(Metric, interval.High)}]");

    private double X(double score) =>
        Math.Round(5 + ((BarWidth - 10) * (_highest > _lowest ? (score - _lowest) / (_highest - _lowest) : 0.5)), 1);

    private IEnumerable<string> Notes(Leaderboard board)
    {
        IEnumerable<string?> own =
        [
            board.Entries.Any(entry => entry.Places.Count > 0)
                ? "A place in a paper's table is that of the mean; in brackets are those of the interval's ends. "
                    + "It is among the figures that are stored here, and the paper may have more."
                : null,
            "A rank is no test of a difference, and the best of many tries is too high.",
            "Times are those of whichever workers ran them.",
            Boards.Boards.Count > 1 ? "Results under other protocols have leaderboards of their own." : null,
            Boards.IsCut ? $"Only the latest {LeaderboardService.MaxSweeps} sweeps on these data are read." : null,
        ];
        return board.Notes.Concat(own.OfType<string>());
    }
}
