using Microsoft.EntityFrameworkCore;
using SpdBench.Storage.Model;

namespace SpdBench.Storage.Housekeeping;

/// <summary>Deletes the rows that no sweep needs, a few at a time, so that leases are granted in between.</summary>
internal sealed class RunCollector(Database database)
{
    private const int RowsAtOnce = 500;

    /// <summary>Gives the number of runs deleted.</summary>
    public async Task<int> CollectAsync(CancellationToken cancellation)
    {
        await using var db = database.Open();
        var deleted = References.EntriesOfDeletedSweeps(db).Select(entry => entry.SweepId).Distinct();
        foreach (var sweepId in await deleted.ToListAsync(cancellation))
        {
            var end = await db.SweepRuns.Where(entry => entry.SweepId == sweepId)
                .MaxAsync(entry => (int?)entry.Position, cancellation);
            for (var start = 0; start <= end; start += RowsAtOnce)
            {
                await database.WriteAsync(writer => DeleteEntriesAsync(writer, sweepId, start), cancellation);
            }
        }

        var runs = 0;
        var unusedRuns = await References.UnusedRuns(db).Select(run => run.Id).ToListAsync(cancellation);
        foreach (var ids in unusedRuns.Chunk(RowsAtOnce))
        {
            runs += await database.WriteAsync(writer => DeleteRunsAsync(writer, ids), cancellation);
        }

        var unusedJobs = await References.UnusedJobs(db).Select(job => job.Id).ToListAsync(cancellation);
        foreach (var ids in unusedJobs.Chunk(RowsAtOnce))
        {
            await database.WriteAsync(
                writer => References.UnusedJobs(writer).Where(job => ids.Contains(job.Id)).ExecuteDeleteAsync(),
                cancellation);
        }

        return runs;
    }

    /// <summary>
    /// Lets go of the checkpoints of cancelled and failed runs, if all their sweeps had ended by then.
    /// </summary>
    /// <param name="endedBefore">Null for all of them.</param>
    public async Task DropIdleCheckpointsAsync(DateTime? endedBefore, CancellationToken cancellation)
    {
        await using var db = database.Open();
        var idle = References.RunsWithIdleCheckpoints(db);
        if (endedBefore is not null)
        {
            var recent = db.Sweeps.Where(sweep => sweep.FinishedAt == null || sweep.FinishedAt >= endedBefore);
            idle = idle.Where(run =>
                !db.SweepRuns.Any(entry => entry.RunId == run.Id && recent.Any(sweep => sweep.Id == entry.SweepId)));
        }

        foreach (var ids in (await idle.Select(run => run.Id).ToListAsync(cancellation)).Chunk(RowsAtOnce))
        {
            await database.WriteAsync(
                writer => References.RunsWithIdleCheckpoints(writer)
                    .Where(run => ids.Contains(run.Id))
                    .ExecuteUpdateAsync(set => set.SetProperty(run => run.Checkpoint, (string?)null)),
                cancellation);
        }
    }

    private static Task<int> DeleteEntriesAsync(BenchContext db, string sweepId, int start) => db.SweepRuns
        .Where(entry => entry.SweepId == sweepId && entry.Position >= start && entry.Position < start + RowsAtOnce)
        .ExecuteDeleteAsync();

    private static async Task<int> DeleteRunsAsync(BenchContext db, string[] candidates)
    {
        var ids = await References.UnusedRuns(db).Select(run => run.Id).Where(id => candidates.Contains(id))
            .ToArrayAsync();
        await db.RunDetails.Where(detail => ids.Contains(detail.RunId)).ExecuteDeleteAsync();
        await db.Attempts.Where(attempt => ids.Contains(attempt.RunId)).ExecuteDeleteAsync();
        return await db.Runs.Where(run => ids.Contains(run.Id)).ExecuteDeleteAsync();
    }
}
