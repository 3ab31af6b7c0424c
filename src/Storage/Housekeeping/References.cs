using SpdBench.Storage.Model;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Storage.Housekeeping;

/// <summary>
/// The one place that says what refers to what. <c>delete</c>, <c>gc</c> and the servers' own cleaning remove only what
/// these queries give, and ask again under the writers' lock. A new table that names a file or a run must be added
/// here.
/// </summary>
internal static class References
{
    /// <summary>The hashes of stored files, by what uses them.</summary>
    public static (string Use, IQueryable<string> Hashes)[] ToFiles(BenchContext db) =>
    [
        ("data sets", db.Datasets.Select(dataset => dataset.Hash)),
        ("checkpoints", db.Runs.Where(run => run.Checkpoint != null).Select(run => run.Checkpoint!)),
        ("large results", db.RunDetails.Where(detail => detail.File != null).Select(detail => detail.File!)),
    ];

    /// <summary>The files in use but for checkpoints, which come and go.</summary>
    public static IQueryable<FileEntity> LastingFiles(BenchContext db)
    {
        var unused = UnusedFiles(db);
        return db.Files.Where(file =>
            !unused.Any(other => other.Hash == file.Hash) && !db.Runs.Any(run => run.Checkpoint == file.Hash));
    }

    public static IQueryable<FileEntity> UnusedFiles(BenchContext db) => ToFiles(db).Aggregate(
        db.Files.AsQueryable(),
        (files, reference) => files.Where(file => !reference.Hashes.Any(hash => hash == file.Hash)));

    /// <summary>What is left of sweeps whose deletion has begun.</summary>
    public static IQueryable<SweepRunEntity> EntriesOfDeletedSweeps(BenchContext db) =>
        db.SweepRuns.Where(entry => !db.Sweeps.Any(sweep => sweep.Id == entry.SweepId));

    public static IQueryable<RunEntity> UnusedRuns(BenchContext db) =>
        db.Runs.Where(run => run.WorkerId == null && !db.SweepRuns.Any(entry => entry.RunId == run.Id));

    public static IQueryable<JobEntity> UnusedJobs(BenchContext db) =>
        db.Jobs.Where(job => !db.Runs.Any(run => run.JobId == job.Id));

    /// <summary>The ids of the searches that may still promote a trial without being resumed.</summary>
    public static IQueryable<string> LiveSearches(BenchContext db) =>
        from search in db.Searches
        where !search.Decided && db.Sweeps.Any(sweep => sweep.Id == search.SweepId && sweep.FinishedAt == null)
        select search.Id;

    /// <summary>
    /// Runs with a checkpoint that only <c>resume</c> or <c>retry</c> would use: those that were cancelled or failed, and
    /// trials that no search is waiting to promote.
    /// </summary>
    public static IQueryable<RunEntity> RunsWithIdleCheckpoints(BenchContext db)
    {
        var live = LiveSearches(db);
        return db.Runs.Where(run => run.Checkpoint != null
            && run.State != RunState.Running
            && !db.SweepRuns.Any(entry => entry.RunId == run.Id
                && (entry.State == RunState.Queued
                    || entry.State == RunState.Running
                    || (entry.State == RunState.Succeeded && live.Any(id => id == entry.SearchId)))));
    }

    /// <summary>Their runs need the data to go on, and comparisons of their results read them.</summary>
    public static IQueryable<string> SweepsOfDataset(IQueryable<SweepTextEntity> among, string hash) =>
        among.Where(text => text.Outline.Contains(hash)).Select(text => text.SweepId);

    public static IQueryable<string> SweepsOfPaper(BenchContext db, string id) =>
        db.Sweeps.Where(sweep => sweep.Paper == id).Select(sweep => sweep.Id);
}
