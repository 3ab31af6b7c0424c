using Microsoft.EntityFrameworkCore;
using SpdBench.Storage.Model;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Storage.Searches;

/// <summary>
/// The checkpoints that trials leave for their promotion. Losing one costs only time: the promoted run then trains from
/// the start, to the same result.
/// </summary>
internal static class KeptCheckpoints
{
    /// <summary>Gives each promoted run that has not begun the checkpoint of the rung below.</summary>
    public static async Task HandOverAsync(BenchContext db, IReadOnlyList<TrialRun> trials)
    {
        var promoted = trials.Where(trial => trial.After is not null).ToList();
        if (promoted.Count == 0)
        {
            return;
        }

        string[] ids = [.. promoted.SelectMany(trial => new[] { trial.Run.Id, trial.After! })];
        var runs = await db.Runs.Where(run => ids.Contains(run.Id)).ToDictionaryAsync(run => run.Id);
        foreach (var trial in promoted)
        {
            if (runs[trial.Run.Id] is { State: RunState.Queued, Checkpoint: null } next
                && runs[trial.After!] is { Checkpoint: { } hash } before)
            {
                next.Checkpoint = hash;
                before.Checkpoint = null;
                await db.Chunks.Where(chunk => chunk.Owner == before.Id && chunk.Hash == hash)
                    .ExecuteUpdateAsync(set => set.SetProperty(chunk => chunk.Owner, next.Id));
            }
        }
    }

    /// <summary>Drops those of some ended runs, unless another search may still promote them.</summary>
    public static async Task DropAsync(BenchContext db, string searchId, string[] runIds)
    {
        if (runIds.Length == 0)
        {
            return;
        }

        var others = db.Searches.Where(search => !search.Decided && search.Id != searchId).Select(search => search.Id);
        var spent = await db.Runs.Where(run => runIds.Contains(run.Id) && run.State == RunState.Succeeded)
            .Where(run => !db.SweepRuns.Any(entry => entry.RunId == run.Id && others.Contains(entry.SearchId)))
            .ToListAsync();
        spent.ForEach(run => run.Checkpoint = null);
        var owners = spent.Select(run => run.Id).ToArray();
        await db.Chunks.Where(chunk => owners.Contains(chunk.Owner)).ExecuteDeleteAsync();
    }
}
