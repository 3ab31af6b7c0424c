using Microsoft.EntityFrameworkCore;
using SpdBench.Storage.Files;
using SpdBench.Storage.Model;
using SpdBench.Storage.Searches;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Storage.Ledger;

/// <summary>
/// The state machine of some runs, loaded with all that moves with them: their attempts, and their places in sweeps.
/// </summary>
internal sealed class RunChanges
{
    private readonly BenchContext _db;
    private readonly DateTime _now;
    private readonly Dictionary<string, RunEntity> _runs;
    private readonly ILookup<string, SweepRunEntity> _entries;
    private readonly Dictionary<string, SweepEntity> _sweeps;
    private readonly HashSet<string> _dueSearches = [];
    private readonly List<string> _detailFiles = [];
    private Dictionary<(string, int), AttemptEntity> _attempts = [];

    private RunChanges(BenchContext db, DateTime now, List<SweepRunEntity> entries, List<SweepEntity> sweeps)
    {
        _db = db;
        _now = now;
        _sweeps = sweeps.ToDictionary(sweep => sweep.Id);

        // A deleted sweep's entries outlive it for a moment.
        _entries = entries.Where(entry => _sweeps.ContainsKey(entry.SweepId)).ToLookup(entry => entry.RunId);
        _runs = _entries.ToDictionary(group => group.Key, group => group.First().Run);
        sweeps.ForEach(sweep => sweep.Revision++);
    }

    /// <summary>Whether a run of some search has ended.</summary>
    public bool ConcernsSearch => _dueSearches.Count > 0;

    /// <summary>Whether some stored file has lost a reference.</summary>
    public bool ReleasedFiles { get; private set; }

    /// <summary>The sweeps whose last open run has just ended.</summary>
    public List<SweepEntity> EndedSweeps { get; } = [];

    public static async Task<RunChanges> LoadAsync(BenchContext db, string[] runIds, DateTime now)
    {
        var entries = await db.SweepRuns.Include(entry => entry.Run).Where(entry => runIds.Contains(entry.RunId)).ToListAsync();
        var sweepIds = entries.Select(entry => entry.SweepId).Distinct().ToArray();
        var changes = new RunChanges(db, now, entries, await db.Sweeps.Where(sweep => sweepIds.Contains(sweep.Id)).ToListAsync());
        if (changes._runs.Values.Where(run => run.Attempts > 0).Select(run => run.Id).ToArray() is { Length: > 0 } tried)
        {
            changes._attempts = await db.Attempts.Where(attempt => tried.Contains(attempt.RunId))
                .ToDictionaryAsync(attempt => (attempt.RunId, attempt.Number));
        }

        return changes;
    }

    /// <summary>Starts an attempt, unless the run has meanwhile been taken, or its sweep paused or cancelled.</summary>
    public RunEntity? Claim(Claim claim)
    {
        if (_runs.GetValueOrDefault(claim.RunId) is not { State: RunState.Queued } run
            || !_entries[run.Id].Any(entry => entry.SweepId == claim.SweepId && entry.State == RunState.Queued)
            || _sweeps[claim.SweepId].State != SweepState.Running)
        {
            return null;
        }

        _db.Attempts.Add(
            new AttemptEntity { RunId = run.Id, Number = ++run.Attempts, Worker = claim.WorkerName, StartedAt = _now });
        Move(run, RunState.Running, claim.WorkerId);
        return run;
    }

    /// <summary>Decides on an attempt that a live worker still holds after it was given up. False when it should stop.</summary>
    public bool Readopt(string runId, int number, string workerId)
    {
        if (!_runs.TryGetValue(runId, out var run) || !_attempts.TryGetValue((runId, number), out var attempt)
            || !_entries[runId].Any(IsOpen))
        {
            return false;
        }

        if (run.State == RunState.Queued && run.Attempts == number && attempt.Ending == Ending.Lost)
        {
            attempt.EndedAt = null;
            attempt.Ending = null;
            attempt.Error = null;
            run.Losses = Math.Max(0, run.Losses - 1);
            Move(run, RunState.Running, workerId);
        }

        // If another worker has it by now, both go on, and the first result counts.
        return run.State is RunState.Queued or RunState.Running && attempt.Ending is null or Ending.Lost;
    }

    /// <summary>Records how an attempt ended. Reporting it again changes nothing.</summary>
    public void End(Outcome outcome)
    {
        if (!_runs.TryGetValue(outcome.RunId, out var run) || !_attempts.TryGetValue((run.Id, outcome.Attempt), out var attempt)
            || run.State == RunState.Succeeded)
        {
            return;
        }

        if (outcome is { Ending: Ending.Succeeded, Result: { } result })
        {
            // Runs are deterministic, so a result is as good from an attempt that was given up as from any other.
            Close(attempt, outcome);
            Succeed(run, result);
        }
        else if (attempt.Ending is null && outcome.Ending != Ending.Succeeded)
        {
            Close(attempt, outcome);
            GiveUp(run, outcome);
        }
    }

    /// <summary>Notes that an attempt's detail is gone. If it held the result, the run fails, to be computed again.</summary>
    public void LoseDetail(string runId, int number)
    {
        const string Cause = "The file store has lost its predictions. 'retry' computes it again.";
        if (!_attempts.TryGetValue((runId, number), out var attempt))
        {
            return;
        }

        attempt.HasDetail = false;
        if (attempt.Ending != Ending.Succeeded)
        {
            return;
        }

        var run = _runs[runId];
        foreach (var entry in _entries[runId].Where(entry => entry.State == RunState.Succeeded))
        {
            Move(entry, RunState.Failed);
            entry.Score = null;
            _sweeps[entry.SweepId].Seconds -= run.Seconds ?? 0;
        }

        attempt.Ending = Ending.Lost;
        attempt.Error = Cause;
        run.Metrics = null;
        run.Seconds = null;
        Fail(run, Cause);
    }

    /// <summary>Stops a run that no sweep wants any more.</summary>
    public void CancelIfUnwanted(string runId)
    {
        var run = _runs[runId];
        if (!_entries[runId].Any(IsOpen))
        {
            End(new Outcome(runId, run.Attempts, Ending.Cancelled));
        }
    }

    public async Task FinishAsync()
    {
        foreach (var sweep in _sweeps.Values)
        {
            var wasOpen = sweep.FinishedAt is null;
            sweep.Settle(_now);
            if (wasOpen && sweep.FinishedAt is not null)
            {
                EndedSweeps.Add(sweep);
            }
        }

        if (ConcernsSearch)
        {
            await SweepSearches.NotifyAsync(_db, _dueSearches);
        }

        foreach (var hash in _detailFiles)
        {
            if (!await StoredFiles.ReferAsync(_db, hash))
            {
                throw new IOException($"The result's file {hash} is not stored, and must be sent again.");
            }
        }
    }

    private static bool IsOpen(SweepRunEntity entry) => entry.State is RunState.Queued or RunState.Running;

    private void Close(AttemptEntity attempt, Outcome outcome)
    {
        attempt.EndedAt = _now;
        attempt.Ending = outcome.Ending;
        attempt.Error = Storable(outcome.Error);
        if ((outcome.Detail is not null || outcome.DetailFile is not null) && !attempt.HasDetail)
        {
            attempt.HasDetail = true;
            _db.RunDetails.Add(new RunDetailEntity
            {
                RunId = attempt.RunId,
                Attempt = attempt.Number,
                Packed = outcome.Detail ?? [],
                File = outcome.DetailFile,
            });
            if (outcome.DetailFile is { } hash)
            {
                _detailFiles.Add(hash);
            }
        }
    }

    private void Succeed(RunEntity run, RunResult result)
    {
        if (_attempts[(run.Id, run.Attempts)] is { Ending: null } rival)
        {
            rival.EndedAt = _now;
            rival.Ending = Ending.Superseded;
        }

        run.Metrics = Json.Write(result.Metrics);
        run.Warnings = result.Warnings.Count > 0 ? Json.Write(result.Warnings) : null;
        run.Seconds = result.Seconds;
        run.EpochSeconds = result.EpochSeconds;
        run.FinishedAt = _now;
        run.Error = null;
        run.FailsAlways = false;
        run.State = RunState.Succeeded;
        run.WorkerId = null;
        if (!run.KeepsCheckpoint)
        {
            DropCheckpoint(run);
        }

        foreach (var entry in _entries[run.Id].Where(entry => entry.State != RunState.Cancelled))
        {
            Move(entry, RunState.Succeeded);
            entry.Score = result.Metrics.TryGetValue(entry.Metric, out var score) ? score : null;
            _sweeps[entry.SweepId].Seconds += result.Seconds;
        }
    }

    private void GiveUp(RunEntity run, Outcome outcome)
    {
        switch (outcome.Ending)
        {
            case Ending.Failed:
                run.FailsAlways = true;
                DropCheckpoint(run);
                Fail(run, outcome.Error);
                break;
            case Ending.TimedOut:
                // A sweep that allows more time still gets its attempt.
                run.Error = Storable(outcome.Error);
                foreach (var entry in _entries[run.Id].Where(IsOpen).Where(entry =>
                    Json.Read<Needs>(_sweeps[entry.SweepId].Needs).TimeLimitSeconds <= outcome.TimeLimitSeconds))
                {
                    Move(entry, RunState.Failed);
                }

                Move(run, _entries[run.Id].Any(IsOpen) ? RunState.Queued : RunState.Failed);
                break;
            case Ending.Crashed or Ending.Lost when ++run.Losses >= RunLedger.MaxLosses:
                Fail(run, $"Given up after {run.Losses} attempts that crashed or were lost. The last: {outcome.Error}");
                break;
            default:
                Move(run, RunState.Queued);
                break;
        }
    }

    private void Fail(RunEntity run, string? error)
    {
        run.Error = Storable(error);
        run.FinishedAt = _now;
        Move(run, RunState.Failed);
    }

    private void DropCheckpoint(RunEntity run)
    {
        if (run.Checkpoint is not null)
        {
            run.Checkpoint = null;
            ReleasedFiles = true;
        }
    }

    private void Move(RunEntity run, RunState state, string? workerId = null)
    {
        run.State = state;
        run.WorkerId = workerId;
        foreach (var entry in _entries[run.Id].Where(IsOpen))
        {
            Move(entry, state);
        }
    }

    private void Move(SweepRunEntity entry, RunState state)
    {
        var sweep = _sweeps[entry.SweepId];
        sweep.Count(entry.State, -1);
        sweep.Count(state, 1);
        entry.State = state;
        entry.Revision = sweep.Revision;
        if (entry.SearchId is { } search && !IsOpen(entry))
        {
            _dueSearches.Add(search);
        }
    }

    /// <summary>
    /// PostgreSQL refuses NUL and broken surrogates in text, and one refused message would fail its whole batch.
    /// </summary>
    internal static string? Storable(string? text) =>
        text is null
            ? null
            : System.Text.Encoding.UTF8.GetString(
                System.Text.Encoding.UTF8.GetBytes(text[..Math.Min(text.Length, 4000)])).Replace('\0', ' ');
}
