using Microsoft.Extensions.Caching.Memory;
using SpdBench.Storage.Model;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Leaderboards;

namespace SpdBench.Service;

/// <summary>The leaderboards of one data set by one metric.</summary>
/// <param name="Metrics">Those that its sweeps ask for, the most usual headline first.</param>
/// <param name="IsChanging">Whether any of the sweeps is running.</param>
/// <param name="IsCut">Whether older sweeps were left out.</param>
public sealed record Leaderboards(
    IReadOnlyList<Leaderboard> Boards, string? Metric, IReadOnlyList<string> Metrics, bool IsChanging, bool IsCut);

/// <summary>Ranks what all sweeps found on a data set. It reads again only the sweeps that have changed.</summary>
public sealed class LeaderboardService(SweepQueries sweeps, ReportService reports, PaperService papers) : IDisposable
{
    public const int MaxSweeps = 500;

    /// <summary>In configurations.</summary>
    private const int MaxKept = 100_000;

    private readonly MemoryCache _kept = new(new MemoryCacheOptions { SizeLimit = MaxKept });

    /// <param name="metric">The most usual headline unless some sweep asks for this one.</param>
    public async Task<Leaderboards> FindAsync(string hash, string? metric, CancellationToken cancellation = default)
    {
        var found = await sweeps.OfDatasetAsync(hash, MaxSweeps + 1, cancellation);
        List<(SweepEntity Sweep, SweepOutline Outline)> users = [];
        foreach (var sweep in found.Take(MaxSweeps))
        {
            if (await OutlineAsync(sweep.Id, hash, cancellation) is { Datasets.Count: > 0 } outline)
            {
                users.Add((sweep, outline));
            }
        }

        var asked = users.SelectMany(user => user.Outline.Datasets).Select(dataset => dataset.Metrics).ToList();
        var headlines = asked.CountBy(metrics => metrics[0]).OrderByDescending(count => count.Value);
        List<string> metrics = [.. headlines.Select(count => count.Key).Union(asked.SelectMany(each => each))];
        metric = metrics.Find(name => name == metric) ?? metrics.FirstOrDefault();
        if (metric is null)
        {
            return new([], null, [], IsChanging: false, IsCut: false);
        }

        List<Standing> standings = [];
        foreach (var (sweep, outline) in users)
        {
            standings.AddRange(await StandingsAsync(sweep, outline, hash, metric, cancellation));
        }

        return new(
            Leaderboard.Of(standings, await papers.ListAsync(cancellation), metric),
            metric,
            metrics,
            IsChanging: found.Exists(sweep => sweep.State == SweepState.Running),
            IsCut: found.Count > MaxSweeps);
    }

    public void Dispose() => _kept.Dispose();

    private static MemoryCacheEntryOptions Sized(int configurations) =>
        new() { Size = 1 + configurations, SlidingExpiration = TimeSpan.FromHours(1) };

    /// <summary>With only the data sets of this hash; null if the sweep has just been deleted.</summary>
    private async Task<SweepOutline?> OutlineAsync(string id, string hash, CancellationToken cancellation)
    {
        if (_kept.Get<SweepOutline>((id, hash)) is { } known)
        {
            return known;
        }

        if (await sweeps.TextAsync(id, cancellation) is not { Outline: var whole })
        {
            return null;
        }

        var outline = whole with { Datasets = [.. whole.Datasets.Where(dataset => dataset.Hash == hash)] };
        return _kept.Set((id, hash), outline, Sized(outline.Datasets.Sum(dataset => dataset.Configs.Count)));
    }

    private async Task<IReadOnlyList<Standing>> StandingsAsync(
        SweepEntity sweep, SweepOutline outline, string hash, string metric, CancellationToken cancellation)
    {
        var key = (sweep.Id, hash, metric);
        if (_kept.Get<Kept>(key) is { } known && known.Revision >= sweep.Revision)
        {
            return known.Standings;
        }

        var isAsked = outline.Datasets.All(dataset => dataset.Metrics.Contains(metric));
        var report = await reports.ReportAsync(sweep.Id, isAsked ? null : metric, cancellation);
        var standings = Standing.Of(outline, report, hash, metric);
        return _kept.Set(key, new Kept(sweep.Revision, standings), Sized(standings.Count)).Standings;
    }

    private sealed record Kept(long Revision, IReadOnlyList<Standing> Standings);
}
