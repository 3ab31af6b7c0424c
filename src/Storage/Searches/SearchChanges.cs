using Microsoft.EntityFrameworkCore;
using SpdBench.Storage.Ledger;
using SpdBench.Storage.Model;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Storage.Searches;

/// <summary>What one step of a search does to its sweep's runs.</summary>
internal sealed class SearchChanges(BenchContext db, SweepEntity sweep, SearchEntity search)
{
    private IQueryable<SweepRunEntity> Entries => db.SweepRuns.Where(entry => entry.SearchId == search.Id);

    /// <summary>Adds trials' runs after all that the sweep has.</summary>
    public async Task QueueAsync(IReadOnlyList<TrialRun> trials)
    {
        if (trials.Count == 0)
        {
            return;
        }

        // A search that began anew after a retry asks for most of its runs a second time.
        var ids = trials.Select(trial => trial.Run.Id).ToArray();
        var present = await Entries.Where(entry => entry.Trial != null && ids.Contains(entry.RunId))
            .Select(entry => entry.RunId)
            .ToHashSetAsync();
        var fresh = trials.Where(trial => !present.Contains(trial.Run.Id)).DistinctBy(trial => trial.Run.Id).ToList();
        var runs = await SweepIntake.JoinRunsAsync(db, fresh.ConvertAll(trial => trial.Run));
        var entries = fresh.ConvertAll(trial =>
        {
            var entry = SweepIntake.Place(sweep, trial.Run, sweep.Total, runs[trial.Run.Id]);
            entry.SearchId = search.Id;
            entry.Trial = trial.Trial;
            return entry;
        });
        await db.InsertManyAsync(entries);
        if (present.Count > 0 || entries.Exists(entry => entry.Reused))
        {
            search.Changes++;
        }
    }

    public void Expect(int runsToCome)
    {
        sweep.RunsToCome += runsToCome - search.RunsToCome;
        search.RunsToCome = runsToCome;
    }

    /// <summary>Puts the winner's runs in the places that waited for them, or that an earlier winner had.</summary>
    public async Task DecideAsync(SearchDecision decision)
    {
        var bySeed = decision.Runs.ToDictionary(run => run.Seed);
        var places = await Entries.Where(entry => entry.Trial == null).ToListAsync();
        var changing = places.FindAll(entry => entry.Waiting || entry.RunId != bySeed[entry.Seed].Id);
        if (changing.Exists(entry => entry.State == RunState.Running))
        {
            // A run under way needs its place until it ends, which makes the search due again.
            return;
        }

        var placeholders = changing.Where(entry => entry.Waiting).Select(entry => entry.RunId).ToArray();
        var runs = await SweepIntake.JoinRunsAsync(db, changing.ConvertAll(entry => bySeed[entry.Seed]));
        changing.ForEach(entry => Fill(entry, runs[bySeed[entry.Seed].Id], isRefused: decision.Error is not null));
        search.Decided = true;
        sweep.OpenSearches--;
        await db.SaveChangesAsync();

        if (decision.Error is { } error)
        {
            var refused = runs.Keys.ToArray();
            var text = RunChanges.Storable(error);
            await db.Runs.Where(run => refused.Contains(run.Id))
                .ExecuteUpdateAsync(set => set.SetProperty(run => run.Error, text));
        }

        await db.Runs.Where(run => placeholders.Contains(run.Id) && !db.SweepRuns.Any(entry => entry.RunId == run.Id))
            .ExecuteDeleteAsync();
    }

    private void Fill(SweepRunEntity entry, RunEntity run, bool isRefused)
    {
        var state = isRefused ? RunState.Failed : run.State;
        sweep.Count(entry.State, -1);
        sweep.Count(state, 1);
        sweep.Seconds += run.Seconds ?? 0;
        entry.RunId = run.Id;
        entry.State = state;
        entry.Waiting = isRefused;
        entry.Reused = run.State is RunState.Succeeded or RunState.Failed;
        entry.Score = run.Score(entry.Metric);
        entry.Revision = sweep.Revision;
    }
}
