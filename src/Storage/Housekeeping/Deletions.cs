using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;
using SpdBench.Storage.Ledger;
using SpdBench.Storage.Model;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Storage.Housekeeping;

/// <summary>What a deletion removed, or would.</summary>
/// <param name="Summary">A phrase for people, such as "the table 'mine'".</param>
public sealed record Deletion(bool DryRun, string Summary);

/// <summary>
/// Deletes what users made. Each method gives null when there is no such thing, and throws
/// <see cref="ConflictException"/> when something else still needs it.
/// </summary>
public sealed partial class Deletions(Database database, FileCollector files, ILogger<Deletions> logger)
{
    private const int SweepsNamed = 5;

    /// <summary>Its runs go with it, but for those that another sweep has too.</summary>
    public async Task<Deletion?> DeleteSweepAsync(string id, bool dryRun, CancellationToken cancellation = default)
    {
        await using var db = database.Open();
        if (await db.Sweeps.FirstOrDefaultAsync(sweep => sweep.Id == id, cancellation) is not { } sweep)
        {
            return null;
        }

        await RefuseWhileUnderWayAsync(db, id);
        var runIds = db.SweepRuns.Where(entry => entry.SweepId == id).Select(entry => entry.RunId).Distinct();
        var all = await runIds.CountAsync(cancellation);
        var shared = await runIds.CountAsync(
            runId => db.SweepRuns.Any(other => other.RunId == runId && other.SweepId != id), cancellation);
        var summary = $"the sweep '{sweep.Name}' ({id}) and {all - shared:N0} of its {all:N0} runs"
            + (shared == 0 ? "" : "; other sweeps keep the rest");
        if (!dryRun)
        {
            await database.WriteAsync(
                async writer =>
                {
                    await RefuseWhileUnderWayAsync(writer, id);
                    await writer.SweepTexts.Where(text => text.SweepId == id).ExecuteDeleteAsync();
                    await writer.Searches.Where(search => search.SweepId == id).ExecuteDeleteAsync();
                    return await writer.Sweeps.Where(sweep => sweep.Id == id).ExecuteDeleteAsync();
                },
                cancellation);

            // The sweep is gone, so a caller that hangs up must not leave its runs in the lists.
            await new RunCollector(database).CollectAsync(CancellationToken.None);
            await FreeFilesAsync();
        }

        return Done(dryRun, summary);
    }

    /// <summary>
    /// A hash stands for the data under all their names; a name, for all data that have had that name.
    /// </summary>
    public async Task<Deletion?> DeleteDatasetAsync(
        string hashOrName, bool dryRun, CancellationToken cancellation = default)
    {
        await using var db = database.Open();
        var chosen = await ChooseAsync(db, hashOrName, cancellation);
        if (chosen.Count == 0)
        {
            return null;
        }

        // Reading every sweep's outline is slow, so under the lock only those submitted meanwhile are read.
        var seen = await db.Sweeps.Select(sweep => sweep.Id).ToArrayAsync(cancellation);
        var last = await LosingLastNameAsync(db, chosen);
        await RefuseIfUsedAsync(db.SweepTexts, last);
        if (!dryRun)
        {
            await database.WriteAsync(
                async writer =>
                {
                    var now = await LosingLastNameAsync(writer, chosen);
                    await RefuseIfUsedAsync(writer.SweepTexts.Where(text => !seen.Contains(text.SweepId)), now);
                    await RefuseIfUsedAsync(
                        writer.SweepTexts, now.ExceptBy(last.Select(data => data.Hash), data => data.Hash));
                    foreach (var dataset in chosen)
                    {
                        await writer.Datasets.Where(row => row.Hash == dataset.Hash && row.Name == dataset.Name)
                            .ExecuteDeleteAsync();
                    }

                    return true;
                },
                cancellation);
            await FreeFilesAsync();
        }

        var names = string.Join(", ", chosen.Select(dataset => $"'{dataset.Name}' ({dataset.Hash[..12]})"));
        return Done(dryRun, last.Count == 0
            ? $"the name {names}; the data stay under another name"
            : $"the data set {names}, of {last.Sum(dataset => dataset.Bytes) / 1e6:0.0} MB");
    }

    public Task<Deletion?> DeletePaperAsync(string id, bool dryRun, CancellationToken cancellation = default) =>
        database.WriteAsync(
            async db =>
            {
                if (await db.Papers.FirstOrDefaultAsync(paper => paper.Id == id) is not { } paper)
                {
                    return null;
                }

                await RefuseIfAnyAsync(References.SweepsOfPaper(db, id), $"The table '{id}'");
                if (!dryRun)
                {
                    db.Remove(paper);
                }

                return (Deletion?)Done(dryRun, $"the table '{id}'");
            },
            cancellation);

    /// <summary>Lists show the first 12 digits of a hash, so those are enough.</summary>
    private static async Task<List<DatasetEntity>> ChooseAsync(
        BenchContext db, string text, CancellationToken cancellation)
    {
        var named = await db.Datasets.Where(dataset => dataset.Name == text).ToListAsync(cancellation);
        return named.Count > 0 || text.Length < 12
            ? named
            : await db.Datasets.Where(dataset => dataset.Hash.StartsWith(text)).ToListAsync(cancellation);
    }

    private static async Task<List<DatasetEntity>> LosingLastNameAsync(BenchContext db, List<DatasetEntity> chosen)
    {
        var hashes = chosen.Select(dataset => dataset.Hash).ToArray();
        var rows = await db.Datasets.AsNoTracking().Where(dataset => hashes.Contains(dataset.Hash)).ToListAsync();
        bool IsChosen(DatasetEntity row) =>
            chosen.Exists(dataset => dataset.Hash == row.Hash && dataset.Name == row.Name);
        return [.. rows.GroupBy(row => row.Hash).Where(names => names.All(IsChosen)).Select(names => names.First())];
    }

    private static async Task RefuseIfUsedAsync(IQueryable<SweepTextEntity> among, IEnumerable<DatasetEntity> datasets)
    {
        foreach (var dataset in datasets)
        {
            await RefuseIfAnyAsync(
                References.SweepsOfDataset(among, dataset.Hash),
                $"The data set '{dataset.Name}' ({dataset.Hash[..12]})");
        }
    }

    private static async Task RefuseIfAnyAsync(IQueryable<string> sweepIds, string what)
    {
        if (await sweepIds.ToListAsync() is [_, ..] ids)
        {
            var more = ids.Count > SweepsNamed ? $" and {ids.Count - SweepsNamed:N0} more" : "";
            throw new ConflictException(
                $"{what} is used by sweeps, which must be deleted first: "
                + $"{string.Join(", ", ids.Take(SweepsNamed))}{more}.");
        }
    }

    private static async Task RefuseWhileUnderWayAsync(BenchContext db, string id)
    {
        var others = db.SweepRuns.Where(other => other.SweepId != id
            && other.State == RunState.Running
            && db.Sweeps.Any(sweep => sweep.Id == other.SweepId));
        var own = db.Runs.Where(run => run.WorkerId != null
            && db.SweepRuns.Any(entry => entry.RunId == run.Id && entry.SweepId == id)
            && !others.Any(other => other.RunId == run.Id));
        if (await own.AnyAsync())
        {
            throw new ConflictException($"The sweep {id} has runs under way. Cancel it first, or wait for them.");
        }
    }

    private async Task FreeFilesAsync()
    {
        try
        {
            await files.CollectAsync(CancellationToken.None);
        }
        catch (IOException error)
        {
            LogFilesLeft(error.Message);
        }
    }

    private Deletion Done(bool dryRun, string summary)
    {
        if (!dryRun)
        {
            LogDeleted(summary);
        }

        return new(dryRun, summary);
    }

    [LoggerMessage(LogLevel.Information, "Deleted {Summary}")]
    private partial void LogDeleted(string summary);

    [LoggerMessage(LogLevel.Warning, "Unused files are left for later: {Cause}")]
    private partial void LogFilesLeft(string cause);
}
