using Microsoft.EntityFrameworkCore;
using SpdBench.Storage.Housekeeping;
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
    /// <summary>Lets each promoted run that has not begun start from the checkpoint of the rung below.</summary>
    public static async Task HandOverAsync(BenchContext db, IReadOnlyList<TrialRun> trials)
    {
        var promoted = trials.Where(trial => trial.After is not null).ToList();
        if (promoted.Count == 0)
        {
            return;
        }

        string[] ids = [.. promoted.SelectMany(trial => new[] { trial.Run.Id, trial.After! })];
        var runs = await db.Runs.Where(run => ids.Contains(run.Id)).ToDictionaryAsync(run => run.Id);
        foreach (var trial in promoted.Where(trial => runs[trial.Run.Id].State == RunState.Queued))
        {
            runs[trial.Run.Id].Checkpoint ??= runs[trial.After!].Checkpoint;
        }
    }

    /// <summary>Lets go of those of some ended runs, unless another search may still promote them.</summary>
    public static async Task DropAsync(BenchContext db, string searchId, string[] runIds)
    {
        if (runIds.Length == 0)
        {
            return;
        }

        var others = References.LiveSearches(db).Where(id => id != searchId);
        var spent = await db.Runs.Where(run => runIds.Contains(run.Id) && run.State == RunState.Succeeded)
            .Where(run => !db.SweepRuns.Any(entry => entry.RunId == run.Id && others.Any(id => id == entry.SearchId)))
            .ToListAsync();
        spent.ForEach(run => run.Checkpoint = null);
    }
}
