using Microsoft.Extensions.Caching.Memory;
using SpdBench.Exports;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Service;

/// <summary>Builds reports. It keeps the runs of recent sweeps, and fetches only those that have changed since.</summary>
public sealed class ReportService(SweepQueries sweeps, RunQueries runs, RunDetailQueries details, PaperService papers) : IDisposable
{
    private const int MostRunsKept = 400_000;

    private readonly MemoryCache _kept = new(new MemoryCacheOptions { SizeLimit = MostRunsKept });

    /// <exception cref="NotFoundException">There is no such sweep.</exception>
    public async Task<SweepReport> ReportAsync(string id, CancellationToken cancellation = default)
    {
        // Read before the runs, so that a state of "completed" never comes with runs still open.
        var sweep = await sweeps.FindAsync(id, cancellation) ?? throw NotFoundException.Of("sweep", id);
        var paper = sweep.Paper is null ? null : await papers.FindAsync(sweep.Paper, cancellation);
        var paperText = paper is null ? null : Json.Write(paper);
        var kept = _kept.Get<Kept>(id);
        if (kept is not null && kept.Revision >= sweep.Revision && kept.PaperText == paperText)
        {
            return kept.Report;
        }

        var outline = kept?.Outline ?? (await sweeps.TextAsync(id, cancellation))!.Outline;
        var rows = kept?.Report.Runs.ToArray() ?? new RunRow[sweep.Queued + sweep.Running + sweep.Succeeded + sweep.Failed + sweep.Cancelled];
        var names = outline.Datasets.ToDictionary(dataset => dataset.Name);
        await foreach (var listing in runs.ChangedAsync(id, kept?.Revision ?? -1, cancellation))
        {
            rows[listing.Position] = Slim(listing.Run, names[listing.Run.Dataset]);
        }

        var report = ReportBuilder.Build(id, sweep.State, outline, rows, paper);
        _kept.Set(id, new Kept(sweep.Revision, paperText, outline, report), new MemoryCacheEntryOptions { Size = rows.Length, SlidingExpiration = TimeSpan.FromMinutes(30) });
        return report;
    }

    /// <param name="plot">Which plot, for the formats that are pictures.</param>
    public async Task<ExportedFile> ExportAsync(string id, string format, string? plot = null, CancellationToken cancellation = default) =>
        await Exporter.ExportAsync(format, await ReportAsync(id, cancellation), ids => details.DetailsAsync(ids, cancellation), plot);

    public void Dispose() => _kept.Dispose();

    /// <summary>A run stores every metric, some hundreds with many classes; a report has those that were asked for.</summary>
    private static RunRow Slim(RunRow run, OutlineDataset dataset) => run with
    {
        Dataset = dataset.Name,
        Metrics = run.Metrics.Count == 0 ? run.Metrics : dataset.Metrics.Where(run.Metrics.ContainsKey).ToDictionary(metric => metric, metric => run.Metrics[metric]),
    };

    private sealed record Kept(long Revision, string? PaperText, SweepOutline Outline, SweepReport Report);
}
