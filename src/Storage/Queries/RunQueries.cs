using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore;
using SpdBench.Storage.Model;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Storage.Queries;

public enum RunOrder
{
    Position,
    Dataset,
    Config,
    Seed,
    Fold,
    State,
    Score,
    Seconds,
    Attempts,
    Finished,
}

/// <param name="Search">Part of a data set's or configuration's name, in any letter case.</param>
public sealed record RunFilter(
    string? Sweep = null,
    string? Dataset = null,
    string? Config = null,
    RunState? State = null,
    string? Search = null,
    RunOrder Order = RunOrder.Position,
    bool Descending = false)
{
    /// <summary>The subject that the runs count towards.</summary>
    public string? Unit { get; init; }
}

/// <summary>A run in a list.</summary>
/// <param name="Score">The value of the sweep's headline <paramref name="Metric"/>.</param>
public sealed record RunListing(string SweepId, int Position, string Metric, double? Score, DateTime? FinishedAt, RunRow Run);

/// <summary>Lists of runs, filtered, sorted and paged in the database.</summary>
public sealed class RunQueries(Database database)
{
    public async Task<Page<RunListing>> ListAsync(RunFilter filter, Paging paging, CancellationToken cancellation)
    {
        await using var db = database.Open();
        var entries = Filter(db.SweepRuns, filter);
        var ordered = filter.Order switch
        {
            RunOrder.Dataset => By(entry => entry.Dataset),
            RunOrder.Config => By(entry => entry.Config),
            RunOrder.Seed => By(entry => entry.Seed),
            RunOrder.Fold => By(entry => entry.Fold ?? ""),
            RunOrder.State => By(entry => entry.State),
            RunOrder.Score => By(entry => entry.Score, entry => entry.Score == null),
            RunOrder.Seconds => By(entry => entry.Run.Seconds, entry => entry.Run.Seconds == null),
            RunOrder.Attempts => By(entry => entry.Run.Attempts),
            RunOrder.Finished => By(entry => entry.Run.FinishedAt, entry => entry.Run.FinishedAt == null),
            _ => filter.Descending
                ? entries.OrderByDescending(entry => entry.SweepId).ThenByDescending(entry => entry.Position)
                : entries.OrderBy(entry => entry.SweepId).ThenBy(entry => entry.Position),
        };

        // Only the keys go through the sort; the wide rows are fetched for the one page.
        var keys = await paging.Window(ordered)
            .Select(entry => new { entry.SweepId, entry.Position, entry.RunId })
            .ToListAsync(cancellation);
        var runIds = keys.Select(key => key.RunId).ToArray();
        var rows = await entries.Include(entry => entry.Run)
            .Where(entry => runIds.Contains(entry.RunId))
            .ToDictionaryAsync(entry => (entry.SweepId, entry.Position), cancellation);
        var page = keys.Select(key => rows.GetValueOrDefault((key.SweepId, key.Position))).OfType<SweepRunEntity>();
        return paging.Of([.. page.Select(ToListing)], await entries.CountAsync(cancellation));

        // Runs without the value come last in either direction, on either database.
        IQueryable<SweepRunEntity> By<TKey>(
            Expression<Func<SweepRunEntity, TKey>> key, Expression<Func<SweepRunEntity, bool>>? missing = null)
        {
            var sorted = (missing, filter.Descending) switch
            {
                (null, false) => entries.OrderBy(key),
                (null, true) => entries.OrderByDescending(key),
                (_, false) => entries.OrderBy(missing).ThenBy(key),
                (_, true) => entries.OrderBy(missing).ThenByDescending(key),
            };
            return sorted.ThenBy(entry => entry.SweepId).ThenBy(entry => entry.Position);
        }
    }

    /// <summary>A sweep's runs that changed after a revision, in any order; all of them for −1. Trials are left out.</summary>
    public async IAsyncEnumerable<RunListing> ChangedAsync(
        string sweepId,
        long afterRevision,
        [System.Runtime.CompilerServices.EnumeratorCancellation] CancellationToken cancellation)
    {
        await using var db = database.Open();
        var changed = db.SweepRuns.Include(entry => entry.Run)
            .Where(entry => entry.SweepId == sweepId && entry.Revision > afterRevision && entry.Trial == null);
        await foreach (var entry in changed.AsAsyncEnumerable().WithCancellation(cancellation))
        {
            yield return ToListing(entry);
        }
    }

    internal static RunListing ToListing(SweepRunEntity entry)
    {
        var run = entry.Run;
        var row = new RunRow
        {
            Id = run.Id,
            Dataset = entry.Dataset,
            Config = entry.Config,
            Seed = entry.Seed,
            Fold = entry.Fold,
            Unit = entry.Unit,
            HeldOut = entry.HeldOut,
            Trial = entry.Trial,
            State = entry.State,
            Reused = entry.Reused,
            Attempts = run.Attempts,
            Error = entry.State == RunState.Failed ? run.Error : null,
        };
        if (entry.State == RunState.Succeeded)
        {
            row = row with
            {
                Metrics = Json.Read<Dictionary<string, double>>(run.Metrics!),
                Seconds = run.Seconds,
                EpochSeconds = run.EpochSeconds,
                Warnings = run.Warnings is null ? [] : Json.Read<string[]>(run.Warnings),
            };
        }

        return new(entry.SweepId, entry.Position, entry.Metric, entry.Score, run.FinishedAt, row);
    }

    private static IQueryable<SweepRunEntity> Filter(IQueryable<SweepRunEntity> entries, RunFilter filter)
    {
        entries = filter.Sweep is null ? entries : entries.Where(entry => entry.SweepId == filter.Sweep);
        entries = filter.Dataset is null ? entries : entries.Where(entry => entry.Dataset == filter.Dataset);
        entries = filter.Config is null ? entries : entries.Where(entry => entry.Config == filter.Config);
        entries = filter.Unit is null ? entries : entries.Where(entry => entry.Unit == filter.Unit);
        entries = filter.State is null ? entries : entries.Where(entry => entry.State == filter.State);
        if (string.IsNullOrWhiteSpace(filter.Search))
        {
            return entries;
        }

#pragma warning disable CA1304, CA1311, CA1862 // Translated to SQL's lower(), which knows no cultures.
        var text = filter.Search.Trim();
        return entries.Where(
            entry => entry.Dataset.ToLower().Contains(text.ToLower()) || entry.Config.ToLower().Contains(text.ToLower()));
#pragma warning restore CA1304, CA1311, CA1862
    }
}
