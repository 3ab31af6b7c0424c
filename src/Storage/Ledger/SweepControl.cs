using Microsoft.EntityFrameworkCore;
using SpdBench.Storage.Model;
using SpdBench.Storage.Searches;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Storage.Ledger;

public enum SweepAction
{
    /// <summary>Start no more runs; those under way finish.</summary>
    Pause,

    /// <summary>Go on with a paused or cancelled sweep.</summary>
    Resume,

    /// <summary>Stop every run that no other sweep wants.</summary>
    Cancel,

    /// <summary>Queue the failed runs again.</summary>
    Retry,
}

/// <summary>What users do to a sweep. Each action may be repeated, and needs no scheduler: that follows the database.</summary>
public sealed class SweepControl(Database database, TimeProvider time)
{
    /// <summary>False when there is no such sweep.</summary>
    public Task<bool> ApplyAsync(
        string sweepId, SweepAction action, CancellationToken cancellation = default) => database.WriteAsync(
        async db =>
        {
            if (await db.Sweeps.FirstOrDefaultAsync(sweep => sweep.Id == sweepId) is not { } sweep)
            {
                return false;
            }

            var now = time.GetUtcNow().UtcDateTime;
            sweep.Revision++;
            switch (action, sweep.State)
            {
                case (SweepAction.Pause, SweepState.Running):
                    sweep.State = SweepState.Paused;
                    break;
                case (SweepAction.Resume, not SweepState.Completed):
                    sweep.State = SweepState.Running;
                    await ReopenAsync(db, sweep, Entries(db, sweep).Where(entry => entry.State == RunState.Cancelled), now);
                    break;
                case (SweepAction.Cancel, SweepState.Running or SweepState.Paused):
                    await CancelAsync(db, sweep, now);
                    break;
                case (SweepAction.Retry, _):
                    await ReopenAsync(db, sweep, Entries(db, sweep).Where(entry => entry.State == RunState.Failed), now);
                    break;
            }

            return true;
        },
        cancellation);

    /// <summary>For the same sweep submitted again: what has a result counts as reused, and all else is queued.</summary>
    internal static async Task TakeUpAgainAsync(BenchContext db, SweepEntity sweep, DateTime now)
    {
        var revision = ++sweep.Revision;
        sweep.State = SweepState.Running;
        if (sweep.Failed + sweep.Cancelled > 0)
        {
            await ReopenAsync(db, sweep, Entries(db, sweep).Where(
                entry => entry.State == RunState.Cancelled || (entry.State == RunState.Failed && !entry.Run.FailsAlways)), now);
        }

        await Entries(db, sweep).Where(
            entry => !entry.Reused && (entry.State == RunState.Succeeded || entry.State == RunState.Failed))
            .ExecuteUpdateAsync(
                set => set.SetProperty(entry => entry.Reused, true).SetProperty(entry => entry.Revision, revision));
        sweep.Settle(now);
    }

    internal static Task RequeueAsync(IQueryable<RunEntity> failed) => failed.ExecuteUpdateAsync(set => set
        .SetProperty(run => run.State, RunState.Queued)
        .SetProperty(run => run.Losses, 0)
        .SetProperty(run => run.FailsAlways, false));

    private static IQueryable<SweepRunEntity> Entries(BenchContext db, SweepEntity sweep) =>
        db.SweepRuns.Where(entry => entry.SweepId == sweep.Id);

    private static async Task CancelAsync(BenchContext db, SweepEntity sweep, DateTime now)
    {
        var running = await Entries(db, sweep).Where(entry => entry.State == RunState.Running)
            .Select(entry => entry.RunId)
            .ToArrayAsync();
        await Entries(db, sweep).Where(entry => entry.State == RunState.Queued || entry.State == RunState.Running)
            .ExecuteUpdateAsync(set =>
                set.SetProperty(entry => entry.State, RunState.Cancelled).SetProperty(entry => entry.Revision, sweep.Revision));
        sweep.State = SweepState.Cancelled;
        sweep.Cancelled = sweep.Cancelled + sweep.Queued + sweep.Running;
        sweep.Queued = 0;
        sweep.Running = 0;
        sweep.Settle(now);

        var changes = await RunChanges.LoadAsync(db, running, now);
        Array.ForEach(running, changes.CancelIfUnwanted);
        await changes.FinishAsync();
    }

    /// <summary>
    /// Queues these entries' failed runs, and gives each entry its run's state, which another sweep may have moved on.
    /// </summary>
    private static async Task ReopenAsync(BenchContext db, SweepEntity sweep, IQueryable<SweepRunEntity> chosen, DateTime now)
    {
        await SweepSearches.ReopenAsync(db, sweep, chosen);
        await RequeueAsync(
            db.Runs.Where(run => run.State == RunState.Failed && chosen.Select(entry => entry.RunId).Contains(run.Id)));
        foreach (var move in await chosen.GroupBy(
            entry => new { From = entry.State, To = entry.Run.State },
            (key, entries) => new { key.From, key.To, Count = entries.Count() }).ToListAsync())
        {
            sweep.Count(move.From, -move.Count);
            sweep.Count(move.To, move.Count);
        }

        foreach (var entry in await chosen.Where(entry => entry.Run.State == RunState.Succeeded)
            .Include(entry => entry.Run)
            .ToListAsync())
        {
            sweep.Seconds += entry.Run.Seconds ?? 0;
            entry.State = RunState.Succeeded;
            entry.Reused = true;
            entry.Score = entry.Run.Score(entry.Metric);
            entry.Revision = sweep.Revision;
        }

        foreach (var state in (RunState[])[RunState.Queued, RunState.Running])
        {
            await chosen.Where(entry => entry.Run.State == state).ExecuteUpdateAsync(set => set
                .SetProperty(entry => entry.State, state)
                .SetProperty(entry => entry.Reused, false)
                .SetProperty(entry => entry.Revision, sweep.Revision));
        }

        sweep.Settle(now);
        await db.SaveChangesAsync();
    }
}
