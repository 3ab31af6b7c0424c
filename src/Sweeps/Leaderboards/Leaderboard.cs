using System.Text.Json.Nodes;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Sweeps.Leaderboards;

/// <summary>Every configuration that ran on one content under one protocol, among the published figures.</summary>
public sealed class Leaderboard
{
    private readonly int _sign;

    private Leaderboard(
        List<Standing> own, IReadOnlyList<Standing> all, IReadOnlyList<PaperTable> papers, string metric)
    {
        // The most complete result stands for a configuration. The best would reward trying until it is lucky.
        var distinct = own.GroupBy(each => (each.Model, each.Entry.Saw))
            .Select(same => same.OrderByDescending(each => each.IsWhole).ThenByDescending(each => each.Runs).First())
            .ToList();
        var whole = distinct.FindAll(each => each.IsWhole);
        var example = whole.FirstOrDefault() ?? own[0];
        var published = new PublishedEntries(example, all, papers, metric);
        _sign = ScoreMetric.HigherIsBetter(metric) ? 1 : -1;
        Key = KeyOf(example);
        Protocol = example.Protocol;
        Pooled = example.Pooled;
        Sweeps = own.Select(each => each.Entry.Sweep!.Id).ToHashSet();
        Checks = [.. own.SelectMany(each => each.Dataset.Checks).DistinctBy(check => (check.Code, check.Message))];
        ExposuresDiffer = whole.DistinctBy(each => each.Entry.Saw?.Text).Count() > 1;

        var tables = published.Entries.GroupBy(entry => entry.Paper!).ToList();
        var ours = whole.Select(each => each.Entry with
        {
            Places = tables.ConvertAll(table => PlaceIn(table, each, published)),
            Caveats = ExposuresDiffer || tables.Count > 0 ? [.. ExposureCaveat(each)] : [],
        });
        Entries =
        [
            .. Ranked(ours.Concat(published.Entries)),
            .. distinct.Where(each => !each.IsWhole).Select(each => each.Entry),
        ];
        Notes = [.. OwnNotes(example, own.Count - distinct.Count, distinct.Count - whole.Count), .. published.Notes];
    }

    /// <summary>Tells it from the other leaderboards of these data.</summary>
    public string Key { get; }

    /// <summary>The keys that are set.</summary>
    public JsonObject Protocol { get; }

    public bool Pooled { get; }

    /// <summary>The ids of the sweeps that have a result under its protocol.</summary>
    public IReadOnlySet<string> Sweeps { get; }

    /// <summary>Whether the ranked configurations saw different things of the test subject.</summary>
    public bool ExposuresDiffer { get; }

    /// <summary>The best first, and then those without a rank.</summary>
    public IReadOnlyList<BoardEntry> Entries { get; }

    public IReadOnlyList<Check> Checks { get; }

    /// <summary>What a reader should know, in sentences.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>A leaderboard for each protocol, the one with the most lines first.</summary>
    /// <param name="standings">Of one content and metric, the latest sweep's first.</param>
    public static IReadOnlyList<Leaderboard> Of(
        IReadOnlyList<Standing> standings, IReadOnlyList<PaperTable> papers, string metric) =>
    [
        .. standings.GroupBy(KeyOf)
            .Select(own => new Leaderboard([.. own], standings, papers, metric))
            .OrderByDescending(board => board.Entries.Count),
    ];

    private static string KeyOf(Standing standing) =>
        Identity.Of($"{standing.Protocol.ToJsonString()}/{standing.Pooled}")[..8];

    private static IEnumerable<string> ExposureCaveat(Standing standing) => standing.Entry.Saw switch
    {
        { Unlabelled: true } => ["saw unlabelled test samples"],
        { Unlabelled: null } => ["may have seen unlabelled test samples"],
        null when standing.Dataset.Subjects > 0 => ["what it saw was not recorded"],
        _ => [],
    };

    private IEnumerable<string> OwnNotes(Standing example, int repeats, int unranked)
    {
        yield return example.Noise.Explanation;
        if (Pooled)
        {
            yield return "Each seed's held-out predictions are pooled and scored once. A paper's may not be.";
        }

        if (ExposuresDiffer)
        {
            yield return "Not all saw the same of the test subject. Those that saw more are marked.";
        }
        else if (example.Entry.Saw is { } saw)
        {
            yield return $"Of the test subject, our configurations saw {saw.Text}.";
        }

        if (repeats > 0)
        {
            yield return "A configuration that ran more than once stands once, with its result of the most runs.";
        }

        if (unranked > 0)
        {
            yield return "A score that lacks some of its runs has no rank, since those left may be the easy ones.";
        }
    }

    /// <summary>Equal scores share a rank.</summary>
    private List<BoardEntry> Ranked(IEnumerable<BoardEntry> entries)
    {
        List<BoardEntry> ranked = [];
        foreach (var entry in entries.OrderByDescending(entry => _sign * entry.Mean))
        {
            var ties = ranked is [.., var last] && !Beats(last.Mean!.Value, entry.Mean!.Value);
            ranked.Add(entry with { Rank = ties ? ranked[^1].Rank : ranked.Count + 1 });
        }

        return ranked;
    }

    /// <summary>A method of the paper's takes the place of its own figure.</summary>
    private TablePlace PlaceIn(IGrouping<string, BoardEntry> table, Standing result, PublishedEntries published)
    {
        var entry = result.Entry;
        var others = table.Where(figure => !published.IsOfFigure(result, figure)).ToList();
        int PlaceOf(double? score) => 1 + others.Count(figure => Beats(figure.Mean!.Value, score ?? entry.Mean!.Value));
        int[] ends = [PlaceOf(entry.Interval?.Low), PlaceOf(entry.Interval?.High)];
        return new(table.Key, PlaceOf(entry.Mean), ends.Min(), ends.Max(), others.Count + 1);
    }

    /// <summary>By more than the rounding of a sum.</summary>
    private bool Beats(double score, double other) => _sign * (score - other) > 1e-12 * Math.Abs(other);
}
