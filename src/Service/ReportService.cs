using Microsoft.Extensions.Caching.Memory;
using SpdBench.Exports;
using SpdBench.Storage.Files;
using SpdBench.Storage.Queries;
using SpdBench.Storage.Searches;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Service;

/// <summary>Builds reports. It keeps the runs of recent sweeps, and fetches only those that have changed since.</summary>
public sealed class ReportService(
    SweepQueries sweeps,
    RunQueries runs,
    RunDetailQueries details,
    SearchQueries searches,
    PredictionReader predictions,
    DatasetStore datasets,
    PaperService papers) : IDisposable
{
    private const int MaxRunsKept = 400_000;

    private readonly MemoryCache _kept = new(new MemoryCacheOptions { SizeLimit = MaxRunsKept });

    /// <exception cref="NotFoundException">There is no such sweep.</exception>
    public Task<SweepReport> ReportAsync(string id, CancellationToken cancellation = default) =>
        ReportAsync(id, null, cancellation);

    /// <param name="metric">One more than the sweep asks for, which can be given since runs store every metric.</param>
    internal async Task<SweepReport> ReportAsync(string id, string? metric, CancellationToken cancellation)
    {
        var key = metric is null ? id : $"{id} {metric}";

        // Read before the runs, so that a state of "completed" never comes with runs still open.
        var sweep = await sweeps.FindAsync(id, cancellation) ?? throw NotFoundException.Of("sweep", id);
        var paper = sweep.Paper is null ? null : await papers.FindAsync(sweep.Paper, cancellation);
        var paperText = paper is null ? null : Json.Write(paper);

        // The paper decides which scores of a run are kept.
        var kept = _kept.Get<Kept>(key) is { } earlier && earlier.PaperText == paperText ? earlier : null;
        if (kept?.Revision >= sweep.Revision)
        {
            return kept.Report;
        }

        var outline = kept?.Outline ?? await OutlineAsync(id, metric, cancellation);
        var rows = kept?.Report.Runs.ToArray() ?? new RunRow[await searches.CountTestedAsync(id, cancellation)];
        var knownPools = kept?.Pooled ?? [];
        var byName = outline.Datasets.ToDictionary(
            dataset => dataset.Name, dataset => (dataset, paper?.RecipeOf(dataset.Name)?.Scoring?.StoredAs));
        List<int> changed = [];
        await foreach (var listing in runs.ChangedAsync(id, kept?.Revision ?? -1, cancellation))
        {
            if (rows[listing.Position] is { State: RunState.Succeeded } old && old.Id != listing.Run.Id)
            {
                // A retry gave a search another winner.
                knownPools = [];
            }

            var (dataset, published) = byName[listing.Run.Dataset];
            rows[listing.Position] = listing.Run.Slim(dataset.Metrics, published) with { Dataset = dataset.Name };
            changed.Add(listing.Position);
        }

        var grouped = kept?.Grouped.After(rows, changed) ?? GroupedRuns.Of(rows);
        var pooled = await predictions.ScoreAsync(Pooling.Of(outline, rows, grouped), knownPools, cancellation);
        var report = ReportBuilder.Build(id, sweep.State, outline, rows, paper, pooled, grouped);
        var searched = await searches.RefreshAsync(id, kept?.Report.Searches ?? [], kept?.Revision ?? -1, cancellation);
        report = report with { Searches = searched, Warnings = [.. report.Warnings, .. SearchWarnings.Of(searched)] };
        var size = rows.Length + searched.Sum(search => search.Trials.Count);
        var options = new MemoryCacheEntryOptions { Size = size, SlidingExpiration = TimeSpan.FromMinutes(30) };
        _kept.Set(key, new Kept(sweep.Revision, paperText, outline, pooled, grouped, report), options);
        return report;
    }

    /// <param name="plot">Which plot, for the formats that are pictures.</param>
    public async Task<ExportedFile> ExportAsync(
        string id, string format, string? plot = null, CancellationToken cancellation = default) =>
        await Exporter.ExportAsync(
            format, await ReportAsync(id, cancellation), ids => details.DetailsAsync(ids, cancellation), plot);

    /// <summary>What planning found in a sweep's data and protocols.</summary>
    public async Task<IReadOnlyList<Check>> DataChecksAsync(string id, CancellationToken cancellation = default)
    {
        var outline = _kept.Get<Kept>(id)?.Outline ?? (await sweeps.TextAsync(id, cancellation))?.Outline;
        return [.. (outline?.Datasets ?? []).SelectMany(dataset => dataset.Checks)];
    }

    /// <summary>What the model of any run of a sweep saw of its test subjects.</summary>
    public async Task<Func<RunRow, Exposure?>> ExposuresAsync(string id, CancellationToken cancellation = default)
    {
        var outline = _kept.Get<Kept>(id)?.Outline ?? (await sweeps.TextAsync(id, cancellation))?.Outline;
        return run => outline?.ExposureOf(run);
    }

    public void Dispose() => _kept.Dispose();

    /// <summary>An outline of format 1 lacks the shape of its data, which verdicts need.</summary>
    private async Task<SweepOutline> OutlineAsync(string id, string? metric, CancellationToken cancellation)
    {
        var outline = (await sweeps.TextAsync(id, cancellation))?.Outline ?? throw NotFoundException.Of("sweep", id);
        var complete = new List<OutlineDataset>();
        foreach (var dataset in outline.Datasets)
        {
            complete.Add(dataset with
            {
                Shape = dataset.Shape ?? (await datasets.FindAsync(dataset.Hash, cancellation))?.Summary.Dims,
                Metrics = metric is not null && ScoreMetric.Suits(metric, dataset.Classes)
                    ? [.. dataset.Metrics.Union([metric])]
                    : dataset.Metrics,
            });
        }

        return outline with { Datasets = complete };
    }

    private sealed record Kept(
        long Revision,
        string? PaperText,
        SweepOutline Outline,
        Dictionary<PoolKey, Dictionary<string, double>> Pooled,
        GroupedRuns Grouped,
        SweepReport Report);
}
