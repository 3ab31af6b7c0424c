using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;
using SpdBench.Storage.Files;
using SpdBench.Storage.Files.Stores;
using SpdBench.Storage.Model;

namespace SpdBench.Storage.Housekeeping;

/// <summary>
/// Deletes the stored files that nothing refers to. A file is marked under the writers' lock, after which nothing can
/// come to refer to it, and is then deleted outside the lock.
/// </summary>
public sealed partial class FileCollector(
    Database database,
    Home home,
    StoredFiles files,
    StoreChoice choice,
    TimeProvider time,
    ILogger<FileCollector> logger)
{
    private const int FilesAtOnce = 20;

    private long _requests;
    private long _served;

    /// <summary>Whether some file may have lost its last reference since the last collection began.</summary>
    public bool IsBehind => Interlocked.Read(ref _requests) > Interlocked.Read(ref _served);

    /// <summary>Notes that some file may have lost its last reference.</summary>
    public void Request() => Interlocked.Increment(ref _requests);

    public async Task<Amount> CollectAsync(CancellationToken cancellation)
    {
        var requests = Interlocked.Read(ref _requests);
        await using var db = database.Open();
        var freed = Amount.None;
        var unused = await Collectable(db).Select(file => file.Hash).ToListAsync(cancellation);
        var inherited = unused.Count == 0 ? [] : await InheritedAsync(cancellation);
        foreach (var hashes in unused.Except(inherited).Chunk(FilesAtOnce))
        {
            await choice.VerifyAsync(cancellation);
            freed += await DeleteAsync(await MarkAsync(hashes, cancellation), cancellation);
        }

        Interlocked.Exchange(ref _served, requests);
        return freed;
    }

    /// <summary>The places where files lie that this database alone decides on.</summary>
    internal async Task<List<IFileStore>> PlacesAsync(CancellationToken cancellation)
    {
        List<IFileStore> places = [files.InDatabase];

        // A home that is used with PostgreSQL may also have a SQLite database, with its only copy of the same file.
        var isShared = database.IsPostgres && File.Exists(home.SqliteFile);
        if (!isShared && await StoreMark.OwnerAsync(files.InHome, cancellation) is null)
        {
            places.Add(files.InHome);
        }

        return await choice.FindAsync(cancellation) is { } chosen ? [chosen, .. places] : places;
    }

    /// <summary>What the store had when this database took it over, and so must keep.</summary>
    internal async Task<HashSet<string>> InheritedAsync(CancellationToken cancellation) =>
        await choice.FindAsync(cancellation) is { } store ? await StoreMark.InheritedAsync(store, cancellation) : [];

    internal IQueryable<FileEntity> Collectable(BenchContext db)
    {
        var now = time.GetUtcNow().UtcDateTime;
        var abandoned = now - StoredFiles.DeletionTime;
        return References.UnusedFiles(db)
            .Where(file => file.HeldUntil == null || file.HeldUntil < now)
            .Where(file => file.DeletingSince == null || file.DeletingSince < abandoned);
    }

    private Task<List<FileEntity>> MarkAsync(string[] hashes, CancellationToken cancellation) => database.WriteAsync(
        async db =>
        {
            var unused = await Collectable(db).Where(file => hashes.Contains(file.Hash)).ToListAsync();
            unused.ForEach(file => file.DeletingSince = time.GetUtcNow().UtcDateTime);
            return unused;
        },
        cancellation);

    private async Task<Amount> DeleteAsync(List<FileEntity> marked, CancellationToken cancellation)
    {
        var hashes = marked.Select(file => file.Hash).ToArray();
        IQueryable<FileEntity> Rows(BenchContext db) =>
            db.Files.Where(file => hashes.Contains(file.Hash) && file.DeletingSince != null);
        try
        {
            var places = await PlacesAsync(cancellation);
            foreach (var file in marked)
            {
                await Task.WhenAll(places.Select(place => place.DeleteAsync(file.Hash, cancellation)));
                LogDeleted(file.Hash, file.Bytes);
            }
        }
        catch
        {
            await database.WriteAsync(
                db => Rows(db).ExecuteUpdateAsync(set => set.SetProperty(file => file.DeletingSince, (DateTime?)null)),
                CancellationToken.None);
            throw;
        }

        await database.WriteAsync(db => Rows(db).ExecuteDeleteAsync(), CancellationToken.None);
        return new(marked.Count, marked.Sum(file => file.Bytes));
    }

    [LoggerMessage(LogLevel.Debug, "Deleted the file {Hash} of {Bytes} bytes")]
    private partial void LogDeleted(string hash, long bytes);
}
