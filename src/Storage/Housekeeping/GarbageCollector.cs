using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;
using SpdBench.Storage.Files;
using SpdBench.Storage.Files.Stores;
using SpdBench.Storage.Model;
using SpdBench.Sweeps;

namespace SpdBench.Storage.Housekeeping;

/// <summary>What <c>gc</c> freed, or would.</summary>
/// <param name="Runs">Those that no sweep has.</param>
/// <param name="Files">Stored files, the checkpoints of cancelled and failed runs among them.</param>
/// <param name="Uploads">Those that broke off over an hour ago.</param>
public sealed record Garbage(bool DryRun, int Runs, Amount Files, Amount Uploads);

/// <summary>Frees whatever nothing refers to. It is safe while sweeps run, and on several servers at once.</summary>
public sealed partial class GarbageCollector(
    Database database,
    Home home,
    StoreChoice choice,
    IncomingFiles incoming,
    FileCollector files,
    TimeProvider time,
    ILogger<GarbageCollector> logger)
{
    /// <summary>How long the checkpoints of a sweep that has ended wait for <c>resume</c> or <c>retry</c>.</summary>
    private static readonly TimeSpan IdleCheckpointsKeptFor = TimeSpan.FromDays(7);

    private readonly RunCollector _runs = new(database);

    private DateTime Now => time.GetUtcNow().UtcDateTime;

    public async Task<Garbage> CollectAsync(bool dryRun, CancellationToken cancellation = default)
    {
        await choice.VerifyAsync(cancellation);
        var (strays, partials) = await SurveyAsync(cancellation);
        var uploads = Amount.Of(partials.Select(partial => partial.File.Bytes)) + BrokenUploads(delete: !dryRun);
        if (dryRun)
        {
            await using var db = database.Open();
            var unused = await References.UnusedRuns(db).CountAsync(cancellation);
            var freeable = await FreeableAsync(db, cancellation) + Amount.Of(strays.Select(file => file.Bytes));
            return new(dryRun, unused, freeable, uploads);
        }

        foreach (var (place, partial) in partials)
        {
            await place.DeleteAsync(partial.Name, cancellation);
        }

        // Once listed, a stray file is deleted with the same care as any other.
        foreach (var stray in strays)
        {
            await database.WriteAsync(
                db => db.Database.ExecuteSqlAsync(
                    $"INSERT INTO files (hash, bytes) VALUES ({stray.Name}, {stray.Bytes}) ON CONFLICT DO NOTHING"),
                cancellation);
        }

        var runs = await _runs.CollectAsync(cancellation);
        await _runs.DropIdleCheckpointsAsync(endedBefore: null, cancellation);
        var freed = await files.CollectAsync(cancellation);
        LogCollected(runs, freed.Count, freed.Bytes + uploads.Bytes);
        return new(dryRun, runs, freed, uploads);
    }

    /// <summary>The cheap part, which servers do by themselves.</summary>
    public async Task TidyAsync(CancellationToken cancellation)
    {
        BrokenUploads(delete: true);
        await _runs.DropIdleCheckpointsAsync(Now - IdleCheckpointsKeptFor, cancellation);
        await files.CollectAsync(cancellation);
    }

    /// <summary>The stored files that are unused, or used only by runs that will not go on.</summary>
    internal async Task<Amount> FreeableAsync(BenchContext db, CancellationToken cancellation)
    {
        var idle = References.RunsWithIdleCheckpoints(db);
        var others = db.Runs.Where(run => run.Checkpoint != null && !idle.Any(other => other.Id == run.Id));
        var checkpoints = db.Files.Where(file =>
            idle.Any(run => run.Checkpoint == file.Hash) && !others.Any(run => run.Checkpoint == file.Hash));
        return Amount.Of(
            await files.Collectable(db).Concat(checkpoints).Select(file => file.Bytes).ToListAsync(cancellation));
    }

    /// <summary>
    /// Finds files that the database does not list, and half-written ones. New ones may still be in use.
    /// </summary>
    private async Task<(List<ListedFile> Strays, List<(IFileStore Place, ListedFile File)> Partials)> SurveyAsync(
        CancellationToken cancellation)
    {
        var old = new List<(IFileStore Place, ListedFile File)>();
        foreach (var place in (await files.PlacesAsync(cancellation)).Where(place => !MayBeShared(place)))
        {
            var listed = await ListAsync(place, cancellation);
            old.AddRange(
                listed.Where(file => file.WrittenAt < Now - IncomingFiles.KeptFor).Select(file => (place, file)));
        }

        await using var db = database.Open();
        var known = await db.Files.Select(file => file.Hash).ToHashSetAsync(cancellation);
        known.UnionWith(await files.InheritedAsync(cancellation));
        var strays = old.Select(item => item.File)
            .Where(file => ContentFolder.IsHash(file.Name) && known.Add(file.Name));
        return ([.. strays], old.FindAll(item => item.File.Name.Split('.') is [{ Length: 32 }, "partial"]));
    }

    /// <summary>A home's <c>data</c> that is a link may be another home's too.</summary>
    private bool MayBeShared(IFileStore place) =>
        place.Location == home.Data.Folder && new DirectoryInfo(place.Location).LinkTarget is not null;

    /// <summary>Strays are rare, so the rest is done even where the store may not be listed.</summary>
    private async Task<List<ListedFile>> ListAsync(IFileStore place, CancellationToken cancellation)
    {
        try
        {
            return await place.ListAsync(cancellation);
        }
        catch (IOException error)
        {
            LogNotListed(error.Message);
            return [];
        }
    }

    private Amount BrokenUploads(bool delete)
    {
        var folder = new DirectoryInfo(incoming.Folder);
        var broken = (folder.Exists ? folder.GetFiles("*", SearchOption.AllDirectories) : [])
            .Where(file => file.Exists && file.LastWriteTimeUtc < Now - IncomingFiles.KeptFor)
            .ToList();
        var amount = Amount.Of(broken.Select(file => file.Length));
        if (delete)
        {
            broken.ForEach(file => file.Delete());
        }

        return amount;
    }

    [LoggerMessage(LogLevel.Warning, "gc cannot look for files that the database does not list: {Cause}")]
    private partial void LogNotListed(string cause);

    [LoggerMessage(LogLevel.Information, "gc deleted {Runs} runs and {Files} files, and freed {Bytes} bytes")]
    private partial void LogCollected(int runs, long files, long bytes);
}
