using Microsoft.EntityFrameworkCore;
using SpdBench.Storage.Housekeeping;
using SpdBench.Storage.Model;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Storage.Searches;

/// <summary>A search as the database had it at one moment.</summary>
/// <param name="Ended">Its trials' runs that have ended, by id.</param>
/// <param name="WithCheckpoint">Those of them that still keep a checkpoint.</param>
public sealed record StoredSearch(
    string Id,
    long Revision,
    long Changes,
    PlannedSearch Plan,
    SearchReport Report,
    IReadOnlyDictionary<string, TrialResult> Ended,
    IReadOnlyList<string> WithCheckpoint);

/// <summary>The search grains' side of the database: which searches have news, and the steps that they take.</summary>
public sealed class SearchLedger(
    Database database, RunDetailQueries details, FileCollector collector, TimeProvider time)
{
    private const int RunsAtOnce = 500;

    /// <summary>The ids of the searches that have results to take in, or have not begun.</summary>
    public async Task<List<string>> DueAsync(CancellationToken cancellation = default)
    {
        await using var db = database.Open();
        var due = from search in db.Searches
                  where !search.Decided && search.Changes > search.ChangesSeen
                  join sweep in db.Sweeps on search.SweepId equals sweep.Id
                  where sweep.State == SweepState.Running && sweep.Cancelled == 0
                  orderby sweep.Priority descending, sweep.CreatedAt, search.Number
                  select search.Id;
        return await due.ToListAsync(cancellation);
    }

    /// <summary>Null when the search is decided, or gone.</summary>
    public async Task<StoredSearch?> LoadAsync(string id)
    {
        // The search is read before its runs, so one that ends in between leaves it due.
        await using var db = database.Open();
        if (await db.Searches.FirstOrDefaultAsync(search => search.Id == id && !search.Decided) is not { } stored)
        {
            return null;
        }

        var ended = await db.SweepRuns
            .Where(entry => entry.SearchId == id && entry.Trial != null)
            .Where(entry => entry.State == RunState.Succeeded || entry.State == RunState.Failed)
            .Select(entry => new { entry.RunId, entry.State, entry.Score, entry.Run.Error, entry.Run.Checkpoint })
            .ToListAsync();
        var report = Json.Read<SearchReport>(stored.Report);
        var results = ended.ToDictionary(
            run => run.RunId,
            run => new TrialResult(run.Score, run.State == RunState.Failed ? run.Error ?? "Its run failed." : null));
        if (report.Pooled)
        {
            await AddPredictionsAsync(report, results);
        }

        return new(
            id,
            stored.Revision,
            stored.Changes,
            Json.Read<PlannedSearch>(stored.Plan),
            report,
            results,
            [.. ended.Where(run => run.Checkpoint is not null).Select(run => run.RunId)]);
    }

    /// <summary>
    /// Stores a step whole: the report, the new trials, and the winner's runs. It is left out if the search has moved
    /// on since it was loaded, or its sweep was cancelled.
    /// </summary>
    /// <returns>Whether another step is due already.</returns>
    public async Task<bool> StoreAsync(StoredSearch loaded, SearchStep step)
    {
        string[] spent = [.. loaded.WithCheckpoint.Where(step.Spent.Contains)];
        var isDue = await database.WriteAsync(db => ApplyAsync(db, loaded, step, spent));
        if (spent.Length > 0)
        {
            collector.Request();
        }

        return isDue;
    }

    /// <summary>Of the rungs whose runs have all ended since the last step.</summary>
    private async Task AddPredictionsAsync(SearchReport report, Dictionary<string, TrialResult> results)
    {
        var rungs = report.Trials.SelectMany(trial => trial.Rungs)
            .Where(rung => !rung.HasEnded && rung.Runs.All(results.ContainsKey));
        foreach (var ids in rungs.SelectMany(rung => rung.Runs).Distinct().Chunk(RunsAtOnce))
        {
            foreach (var (id, detail) in await details.DetailsAsync(ids, CancellationToken.None))
            {
                results[id] = results[id] with { Predictions = detail.Predictions?.ForMetrics([report.Metric]) };
            }
        }
    }

    private async Task<bool> ApplyAsync(BenchContext db, StoredSearch loaded, SearchStep step, string[] spent)
    {
        var search = await db.Searches.FirstOrDefaultAsync(search => search.Id == loaded.Id);
        var sweep = search is null ? null : await db.Sweeps.FirstAsync(sweep => sweep.Id == search.SweepId);
        if (search is null || sweep is not { IsSearching: true } || search.Revision != loaded.Revision)
        {
            return false;
        }

        sweep.Revision++;
        search.Revision = sweep.Revision;
        search.Report = Json.Write(step.Report);
        search.ChangesSeen = loaded.Changes;

        var changes = new SearchChanges(db, sweep, search);
        await changes.QueueAsync(step.Runs);
        await KeptCheckpoints.HandOverAsync(db, step.Runs);
        await KeptCheckpoints.DropAsync(db, search.Id, spent);
        var named = step.Report.Trials.Sum(trial => trial.Rungs.Count) * loaded.Plan.InnerSplits.Count;
        changes.Expect(step.Decision is null ? loaded.Plan.Cost.Runs - named : 0);
        if (step.Decision is { } decision)
        {
            await changes.DecideAsync(decision);
        }

        sweep.Settle(time.GetUtcNow().UtcDateTime);
        return !search.Decided && search.Changes > search.ChangesSeen;
    }
}
