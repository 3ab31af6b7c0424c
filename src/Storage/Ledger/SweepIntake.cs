using System.Security.Cryptography;
using Microsoft.EntityFrameworkCore;
using SpdBench.Storage.Model;
using SpdBench.Storage.Searches;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Plans;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Storage.Ledger;

/// <param name="Source">The sweep file as it was written.</param>
/// <param name="Resume">Go on with the latest sweep of the same runs, if there is one, instead of adding another.</param>
public sealed record Submission(
    SweepPlan Plan, string Source, string? IdempotencyKey = null, bool Resume = false, string? SubmittedBy = null);

/// <summary>A request that contradicts an earlier one.</summary>
public sealed class ConflictException(string message) : Exception(message);

/// <summary>Queues sweeps, each whole or not at all, joining their runs to any that exist already.</summary>
public sealed class SweepIntake(Database database, TimeProvider time)
{
    /// <summary>Gives the sweep's id, and whether it is a new one.</summary>
    /// <exception cref="ConflictException">The idempotency key was used for another sweep.</exception>
    public Task<(string Id, bool Created)> SubmitAsync(Submission submission, CancellationToken cancellation = default)
    {
        var outline = Json.Write(submission.Plan.Outline);
        var fingerprint = Identity.Of(outline + string.Concat(submission.Plan.Runs.Select(run => run.Id)));
        return database.WriteAsync(
            async db =>
            {
                var now = time.GetUtcNow().UtcDateTime;
                if (submission.IdempotencyKey is { } key
                    && await db.Sweeps.FirstOrDefaultAsync(sweep => sweep.IdempotencyKey == key) is { } earlier)
                {
                    return earlier.Fingerprint == fingerprint || await HasSameTextAndRunsAsync(db, earlier.Id, submission)
                        ? (earlier.Id, false)
                        : throw new ConflictException($"This Idempotency-Key was used for a different sweep, {earlier.Id}.");
                }

                if (submission.Resume
                    && await db.Sweeps.Where(sweep => sweep.Fingerprint == fingerprint).OrderByDescending(sweep => sweep.CreatedAt).FirstOrDefaultAsync() is { } same)
                {
                    same.Needs = Json.Write(submission.Plan.Needs);
                    same.Priority = submission.Plan.Priority;
                    await SweepControl.TakeUpAgainAsync(db, same, now);
                    return (same.Id, false);
                }

                return (await AddAsync(db, submission, outline, fingerprint, now), true);
            },
            cancellation);
    }

    /// <summary>How many of a plan's runs have a result already.</summary>
    public async Task<int> CountFinishedAsync(SweepPlan plan, CancellationToken cancellation = default)
    {
        await using var db = database.Open();
        var ids = plan.Runs.Select(run => run.Id).ToArray();
        var finished = await db.Runs.Where(run => ids.Contains(run.Id) && (run.State == RunState.Succeeded || run.FailsAlways))
            .Select(run => run.Id)
            .ToHashSetAsync(cancellation);
        return ids.Count(finished.Contains);
    }

    /// <summary>A later release may describe the same sweep in more detail, and so give it another fingerprint.</summary>
    private static async Task<bool> HasSameTextAndRunsAsync(BenchContext db, string id, Submission submission)
    {
        var runIds = await db.SweepRuns.Where(entry => entry.SweepId == id)
            .OrderBy(entry => entry.Position)
            .Select(entry => entry.RunId)
            .ToListAsync();
        return runIds.SequenceEqual(submission.Plan.Runs.Select(run => run.Id))
            && await db.SweepTexts.AnyAsync(text => text.SweepId == id && text.Source == submission.Source);
    }

    private static async Task<string> AddAsync(
        BenchContext db, Submission submission, string outline, string fingerprint, DateTime now)
    {
        var plan = submission.Plan;
        await RequireDatasetsAsync(db, plan.Outline);
        await RequireInputsAsync(db, outline);
        var sweep = new SweepEntity
        {
            Id = RandomNumberGenerator.GetHexString(12, lowercase: true),
            Name = plan.Outline.Name,
            Paper = plan.Outline.Paper,
            Priority = plan.Priority,
            Needs = Json.Write(plan.Needs),
            Fingerprint = fingerprint,
            IdempotencyKey = submission.IdempotencyKey,
            SubmittedBy = submission.SubmittedBy,
            CreatedAt = now,
        };

        var runs = await JoinRunsAsync(db, plan.Runs);
        var entries = plan.Runs.Select((planned, position) => Place(sweep, planned, position, runs[planned.Id])).ToList();
        await db.InsertManyAsync(entries);
        await SweepSearches.AddAsync(db, sweep, plan.Searches);
        sweep.Settle(now);
        db.Sweeps.Add(sweep);
        db.SweepTexts.Add(new SweepTextEntity { SweepId = sweep.Id, Outline = outline, Source = submission.Source });
        return sweep.Id;
    }

    /// <summary>A data set may have been deleted while the sweep was being planned.</summary>
    private static async Task RequireDatasetsAsync(BenchContext db, SweepOutline outline)
    {
        foreach (var planned in outline.Datasets)
        {
            if (!await db.Datasets.AnyAsync(dataset => dataset.Hash == planned.Hash))
            {
                throw new ConflictException($"The data set '{planned.Name}' was deleted just now. Add it again.");
            }
        }
    }

    private static async Task RequireInputsAsync(BenchContext db, string outline)
    {
        foreach (var hash in StoredInputs.In(outline))
        {
            if (!await db.Datasets.AnyAsync(dataset => dataset.Hash == hash))
            {
                throw new ConflictException($"The lead field {hash[..12]} was deleted just now. Submit again.");
            }
        }
    }

    /// <summary>Adds the runs and jobs that are new, and queues again those that ended without a result.</summary>
    internal static async Task<Dictionary<string, RunEntity>> JoinRunsAsync(BenchContext db, IReadOnlyList<PlannedRun> planned)
    {
        var ids = planned.Select(run => run.Id).ToArray();
        var runs = await db.Runs.AsNoTracking().Where(run => ids.Contains(run.Id)).ToDictionaryAsync(run => run.Id);
        if (runs.Values.Where(run => run is { State: RunState.Failed, FailsAlways: false }).ToList() is { Count: > 0 } unfinished)
        {
            var unfinishedIds = unfinished.Select(run => run.Id).ToArray();
            await SweepControl.RequeueAsync(db.Runs.Where(run => unfinishedIds.Contains(run.Id)));
            unfinished.ForEach(run => run.State = RunState.Queued);
        }

        var fresh = planned.Where(run => !runs.ContainsKey(run.Id)).DistinctBy(run => run.Id).ToList();
        var jobs = fresh.Select(run => run.Job).DistinctBy(job => job.Id).ToList();
        var jobIds = jobs.Select(job => job.Id).ToArray();
        var stored = await db.Jobs.Where(job => jobIds.Contains(job.Id)).Select(job => job.Id).ToHashSetAsync();
        db.Jobs.AddRange(
            jobs.Where(job => !stored.Contains(job.Id)).Select(job => new JobEntity { Id = job.Id, Spec = job.Json }));

        var added = fresh.ConvertAll(run => new RunEntity
        {
            Id = run.Id,
            JobId = run.Job.Id,
            Seed = run.Seed,
            Fold = run.Fold,
            KeepsCheckpoint = run.KeepsCheckpoint,
        });
        await db.InsertManyAsync(added);
        added.ForEach(run => runs.Add(run.Id, run));
        return runs;
    }

    internal static SweepRunEntity Place(SweepEntity sweep, PlannedRun planned, int position, RunEntity run)
    {
        sweep.Count(run.State, 1);
        sweep.Seconds += run.Seconds ?? 0;
        return new SweepRunEntity
        {
            SweepId = sweep.Id,
            Position = position,
            RunId = run.Id,
            Dataset = planned.Dataset,
            Config = planned.Config,
            Seed = planned.Seed,
            Fold = planned.Fold,
            Unit = planned.Unit,
            HeldOut = planned.HeldOut,
            SearchId = planned.Search is { } number ? SearchEntity.IdOf(sweep.Id, number) : null,
            Waiting = planned.Search is not null,
            Metric = planned.Metric,
            State = run.State,
            Reused = run.State is RunState.Succeeded or RunState.Failed,
            Score = run.Score(planned.Metric),
        };
    }
}
