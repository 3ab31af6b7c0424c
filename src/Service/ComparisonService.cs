using Microsoft.Extensions.Caching.Memory;
using SpdBench.Inputs;
using SpdBench.Storage.Files;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Comparisons;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Service;

/// <summary>The configurations of some sweeps, with their scores by one metric.</summary>
/// <param name="Metrics">Those that the sweeps ask for, and the one that was chosen.</param>
/// <param name="Version">Changes whenever a score does.</param>
public sealed record Contenders(IReadOnlyList<Contender> All, string Metric, IReadOnlyList<string> Metrics, string Version);

/// <summary>Tests configurations against one another, in one sweep or across several.</summary>
public sealed class ComparisonService(
    SweepService sweeps,
    ReportService reports,
    RunQueries runs,
    PredictionReader predictions,
    DatasetStore datasets,
    IPlanSources sources,
    ISweepPlanner planner) : IDisposable
{
    public const int MaxSweeps = 6;

    private const int MaxContestsKept = 16;

    private readonly MemoryCache _contests = new(new MemoryCacheOptions { SizeLimit = MaxContestsKept });

    /// <param name="sweepIds">The latest sweep if there are none.</param>
    /// <param name="configs">The names of the configurations to compare; all if there are none.</param>
    /// <exception cref="InputException">There is no such metric or configuration, or there are too many.</exception>
    public async Task<ComparisonReport> CompareAsync(
        IReadOnlyList<string> sweepIds, string? metric, IReadOnlyList<string> configs, CancellationToken cancellation = default)
    {
        var ids = sweepIds.Count > 0
            ? sweepIds
            : [.. (await sweeps.ListAsync(new(0, 1), cancellation: cancellation)).Items.Select(sweep => sweep.Id)];
        var contenders = await ContendersAsync(ids, metric, cancellation);
        bool IsNamed(Contender contender, string name) => contender.Config.Equals(name, StringComparison.OrdinalIgnoreCase);
        if (configs.FirstOrDefault(name => !contenders.All.Any(contender => IsNamed(contender, name))) is { } unknown)
        {
            throw new InputException(
                Names.Unknown("configuration", unknown, contenders.All.Select(contender => contender.Config).Distinct()));
        }

        List<int> picked = [.. Enumerable.Range(0, contenders.All.Count)
            .Where(place => configs.Count == 0 || configs.Any(name => IsNamed(contenders.All[place], name)))];
        return ComparisonReport.Of(await ContestAsync(contenders, picked, cancellation));
    }

    /// <param name="metric">
    /// The first sweep's headline unless given. Runs store every metric, so it need not be one that a sweep asks for.
    /// </param>
    public async Task<Contenders> ContendersAsync(
        IReadOnlyList<string> sweepIds, string? metric, CancellationToken cancellation = default)
    {
        if (sweepIds.Distinct().Count() is 0 or > MaxSweeps)
        {
            throw new InputException(sweepIds.Count == 0
                ? "there are no sweeps yet. Run one with 'spdbench run'."
                : $"at most {MaxSweeps} sweeps can be compared at once.");
        }

        var chosen = new List<(SweepStatus Status, SweepOutline Outline)>();
        foreach (var id in sweepIds.Distinct())
        {
            chosen.Add((await sweeps.StatusAsync(id, cancellation), (await sweeps.TextAsync(id, cancellation)).Outline));
        }

        var data = chosen.SelectMany(sweep => sweep.Outline.Datasets).ToList();
        metric = metric is null ? data[0].Metrics[0] : CheckMetric(metric, data);
        var all = new List<Contender>();
        foreach (var (status, outline) in chosen)
        {
            var label = chosen.Count(other => other.Status.Name == status.Name) > 1
                ? $"{status.Name} ({status.Id})"
                : status.Name;
            var own = await ContendersOfAsync(status.Id, outline, metric, cancellation);
            all.AddRange(
                own.Select(contender => chosen.Count > 1 ? contender with { Name = $"{contender.Name} · {label}" } : contender));
        }

        var version = string.Join(' ', chosen.Select(sweep => $"{sweep.Status.Id}@{sweep.Status.Revision}"));
        return new(all, metric, [.. data.SelectMany(dataset => dataset.Metrics).Append(metric).Distinct()], version);
    }

    /// <param name="picked">Places in <see cref="Contenders.All"/>.</param>
    public async Task<Contest> ContestAsync(
        Contenders contenders, IReadOnlyList<int> picked, CancellationToken cancellation = default)
    {
        var key = (contenders.Version, contenders.Metric, string.Join(' ', picked));
        if (_contests.Get<Contest>(key) is { } known)
        {
            return known;
        }

        List<Contender> chosen = [.. picked.Select(place => contenders.All[place])];
        var (runIds, hashes) = Contest.Needs(chosen, contenders.Metric);
        var clusters = new Dictionary<string, IReadOnlyList<SampleClusters>>();
        foreach (var hash in hashes)
        {
            clusters[hash] = await ClustersAsync(hash, chosen, cancellation);
        }

        var contest = new Contest(
            chosen, contenders.Metric, new(await predictions.ReadAsync(runIds, [contenders.Metric], cancellation), clusters));
        return _contests.Set(key, contest, new MemoryCacheEntryOptions { Size = 1, SlidingExpiration = TimeSpan.FromMinutes(5) });
    }

    public void Dispose() => _contests.Dispose();

    private static string CheckMetric(string metric, List<OutlineDataset> data) =>
        ScoreMetric.Check(metric, (data.Find(dataset => ScoreMetric.Suits(metric, dataset.Classes)) ?? data[0]).Classes);

    private async Task<IEnumerable<Contender>> ContendersOfAsync(
        string id, SweepOutline outline, string metric, CancellationToken cancellation)
    {
        if (outline.Datasets.All(dataset => dataset.Metrics.Contains(metric)))
        {
            return Contender.Of(outline, await reports.ReportAsync(id, cancellation));
        }

        var listings = await runs.ChangedAsync(id, -1, cancellation)
            .Select(listing => listing with { Run = listing.Run.Slim([metric]) })
            .ToListAsync(cancellation);
        return Contender.Of(outline, listings.OrderBy(listing => listing.Position).Select(listing => listing.Run));
    }

    private async Task<IReadOnlyList<SampleClusters>> ClustersAsync(
        string hash, List<Contender> contenders, CancellationToken cancellation)
    {
        // Without its file, a data set that names no subjects can still be tested by its samples.
        var dataset = contenders.SelectMany(contender => contender.Results).First(result => result.Dataset.Hash == hash).Dataset;
        var isSpared = dataset.Subjects < 2 && await datasets.FindStoredAsync(hash, cancellation) is null;
        return !isSpared && await sources.FindDatasetAsync(hash, cancellation) is { } stored
            ? planner.ClustersIn(stored, sources.CacheFolder, cancellation)
            : [];
    }
}
