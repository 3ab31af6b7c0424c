using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;
using SpdBench.Storage.Housekeeping;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Storage.Ledger;

public sealed record Claim(string RunId, string SweepId, string WorkerId, string WorkerName);

public sealed record ClaimedRun(int Attempt, string? Checkpoint);

public sealed record QueuedRun(string RunId, string JobId, string Label, long Seed, string? Fold);

public sealed record OpenLease(string RunId, int Attempt, string WorkerId);

public sealed record OpenSweep(string Id, int Priority, string Needs, int Queued);

/// <summary>The scheduler's side of the database: what is queued, who holds what, and how attempts end.</summary>
public sealed partial class RunLedger(
    Database database, FileCollector collector, TimeProvider time, ILogger<RunLedger> logger)
{
    /// <summary>A run fails after this many attempts that crashed or whose worker fell silent.</summary>
    public const int MaxLosses = 5;

    /// <summary>Raised once the end of a run that some search waits for is in the database.</summary>
    public event Action? SearchRunEnded;

    /// <summary>
    /// Ends some attempts and starts others, in one transaction. Gives an answer to each claim, null where it came too late.
    /// </summary>
    public Task<ClaimedRun?[]> ExchangeAsync(IReadOnlyList<Outcome> outcomes, IReadOnlyList<Claim> claims) => ChangeAsync(
        outcomes.Select(outcome => outcome.RunId).Concat(claims.Select(claim => claim.RunId)),
        changes =>
        {
            foreach (var outcome in outcomes)
            {
                changes.End(outcome);
            }

            return claims.Select(claim =>
                changes.Claim(claim) is { } run ? new ClaimedRun(run.Attempts, run.Checkpoint) : null).ToArray();
        });

    /// <summary>Takes back attempts that were given up while their worker lived. Gives those that should stop.</summary>
    public Task<HeldRun[]> ReadoptAsync(string workerId, IReadOnlyList<HeldRun> strays) => ChangeAsync(
        strays.Select(stray => stray.RunId),
        changes => strays.Where(stray => !changes.Readopt(stray.RunId, stray.Attempt, workerId)).ToArray());

    public async Task<List<OpenSweep>> OpenSweepsAsync()
    {
        await using var db = database.Open();
        return await db.Sweeps.Where(sweep => sweep.State == SweepState.Running).OrderBy(sweep => sweep.CreatedAt)
            .Select(sweep => new OpenSweep(sweep.Id, sweep.Priority, sweep.Needs, sweep.Queued)).ToListAsync();
    }

    public async Task<List<OpenLease>> OpenLeasesAsync()
    {
        await using var db = database.Open();
        return await db.Runs.Where(run => run.WorkerId != null)
            .Select(run => new OpenLease(run.Id, run.Attempts, run.WorkerId!))
            .ToListAsync();
    }

    /// <summary>The head of a sweep's queue.</summary>
    public async Task<List<QueuedRun>> PeekAsync(string sweepId, int count)
    {
        await using var db = database.Open();
        return await db.SweepRuns.Where(entry => entry.SweepId == sweepId && entry.State == RunState.Queued && !entry.Waiting)
            .OrderBy(entry => entry.Position)
            .Take(count)
            .Select(entry =>
                new QueuedRun(
                    entry.RunId,
                    entry.Run.JobId,
                    entry.Dataset + " · " + entry.Config,
                    entry.Run.Seed,
                    entry.Run.Fold)).ToListAsync();
    }

    public async Task<Dictionary<string, string>> JobsAsync(string[] ids)
    {
        await using var db = database.Open();
        return await db.Jobs.Where(job => ids.Contains(job.Id)).ToDictionaryAsync(job => job.Id, job => job.Spec);
    }

    private async Task<T> ChangeAsync<T>(IEnumerable<string> runIds, Func<RunChanges, T> change)
    {
        var (answer, made) = await database.WriteAsync(async db =>
        {
            var changes = await RunChanges.LoadAsync(db, [.. runIds], time.GetUtcNow().UtcDateTime);
            var result = change(changes);
            await changes.FinishAsync();
            return (result, changes);
        });
        if (made.ReleasedFiles)
        {
            collector.Request();
        }

        if (made.ConcernsSearch)
        {
            SearchRunEnded?.Invoke();
        }

        made.EndedSweeps.ForEach(sweep => LogEnded(sweep.Id, sweep.Name, sweep.Succeeded, sweep.Failed));
        return answer;
    }

    [LoggerMessage(
        LogLevel.Information, "Sweep {Id} ({Name}) has ended: {Succeeded} runs succeeded and {Failed} failed")]
    private partial void LogEnded(string id, string name, int succeeded, int failed);
}
