using Microsoft.EntityFrameworkCore;
using SpdBench.Inputs;
using SpdBench.Storage.Files.Stores;
using SpdBench.Storage.Housekeeping;
using SpdBench.Storage.Model;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Storage.Files;

/// <summary>
/// The file store that a database has been given, if any. The database remembers it, and the store holds a mark that
/// names the database. So all servers and commands use the same one, and none deletes another database's files as
/// garbage.
/// </summary>
public sealed class StoreChoice(Database database, Home home) : IDisposable
{
    private const string LocationKey = "files.location";
    private const string IdKey = "files.id";

    private Chosen? _chosen;

    /// <summary>Makes a folder or <c>s3://BUCKET/PREFIX</c> the store, or checks that it is the store.</summary>
    /// <param name="isNew">Whether an empty place may follow a store that is gone for good.</param>
    /// <returns>What its operator should know.</returns>
    /// <exception cref="InputException">It is another database's, or this one's files are elsewhere.</exception>
    public Task<List<string>> ChooseAsync(string location, bool isNew = false, CancellationToken cancellation = default) =>
        ChooseAsync(Open(location), isNew, cancellation);

    /// <summary>Null when none has been chosen.</summary>
    public async Task<string?> LocationAsync(CancellationToken cancellation = default) =>
        (await FindAsync(cancellation))?.Location;

    /// <summary>Tells a store that is away, such as a folder that is not mounted, from one that lacks a file.</summary>
    /// <exception cref="IOException">The store is not there.</exception>
    public async Task VerifyAsync(CancellationToken cancellation = default)
    {
        if (await FindAsync(cancellation) is not { } store)
        {
            return;
        }

        var mark = await StoreMark.OwnerAsync(store, cancellation);
        if (!_chosen!.Marks.Contains(mark))
        {
            throw new IOException(mark is null
                ? $"the file store is not at {store.Location}: its file '{StoreMark.OwnerName}' is missing. Mount it "
                    + "there. If it has moved, name it with 'serve --files'; if it is gone for good, add --new-store."
                : $"the file store at {store.Location} is marked for another database, or for this one before it was "
                    + "moved or restored. If it is this one's, start 'spdbench serve --files' with it once.");
        }
    }

    public void Dispose() => (_chosen?.Store as IDisposable)?.Dispose();

    internal async Task<List<string>> ChooseAsync(IFileStore store, bool isNew, CancellationToken cancellation)
    {
        var id = await database.WriteAsync(db => IdAsync(db, cancellation), cancellation);

        // Read before the mark, which a server that starts at the same time writes first.
        var recorded = await RecordedAsync(LocationKey, cancellation);
        var mark = await StoreMark.OwnerAsync(store, cancellation);
        if (mark is null && recorded is not null && !isNew)
        {
            throw new InputException(
                $"this database keeps its files in {recorded}, and {store.Location} on this machine is not that store: "
                + $"it has no file '{StoreMark.OwnerName}'. All servers must share one store. "
                + "To change it, copy all of it first. If it is gone for good, add --new-store.");
        }

        var isTaken = mark is null ? (await NamesAsync(store, cancellation)).Count > 0 : mark.Split(' ')[0] != id;
        if (isTaken || (store is FolderStore && RealPath.Of(store.Location) == RealPath.Of(home.Data.Folder)))
        {
            throw new InputException(
                $"{store.Location} holds the files of another database or home. Choose an empty place.");
        }

        var own = await OwnMarksAsync(id, cancellation);
        var isOwn = own.Contains(mark);
        var notes = recorded is not null && (!isOwn || recorded != store.Location)
            ? await CheckWholeAsync(store, recorded, cancellation)
            : [];
        if (mark is not null && !isOwn)
        {
            await StoreMark.SetInheritedAsync(store, await NamesAsync(store, cancellation), cancellation);
            notes.Add(
                $"this database has been moved or restored, and takes over {store.Location}. No file that is there now "
                + $"will be deleted until you remove '{StoreMark.InheritedName}' from it: the original may need them.");
        }

        if (mark != own[0])
        {
            await StoreMark.SetOwnerAsync(store, own[0], cancellation);
        }

        await database.WriteAsync(db => RecordAsync(db, store.Location, recorded), cancellation);
        _chosen = new(store, own);
        return notes;
    }

    /// <summary>Asks the database until there is one, since another server may choose it at any time.</summary>
    internal async ValueTask<IFileStore?> FindAsync(CancellationToken cancellation)
    {
        if (_chosen is null && await RecordedAsync(LocationKey, cancellation) is { } location)
        {
            var marks = await OwnMarksAsync((await RecordedAsync(IdKey, cancellation))!, cancellation);
            Interlocked.CompareExchange(ref _chosen, new(Open(location), marks), null);
        }

        return _chosen?.Store;
    }

    private static IFileStore Open(string location) =>
        location.StartsWith(S3Store.Scheme, StringComparison.OrdinalIgnoreCase) ? new S3Store(location)
        : location.Contains("://", StringComparison.Ordinal)
            ? throw new InputException($"'{location}' is neither a folder nor s3://BUCKET/PREFIX.")
        : new FolderStore(Path.TrimEndingDirectorySeparator(Path.GetFullPath(location)));

    /// <summary>A bucket that cannot be listed will do: <c>gc</c> then finds none of its other files either.</summary>
    private static async Task<HashSet<string>> NamesAsync(IFileStore store, CancellationToken cancellation)
    {
        try
        {
            return [.. (await store.ListAsync(cancellation)).Select(file => file.Name).Where(ContentFolder.IsHash)];
        }
        catch (IOException) when (store is S3Store)
        {
            return [];
        }
    }

    private static async Task<string> IdAsync(BenchContext db, CancellationToken cancellation)
    {
        var setting = await db.Settings.FirstOrDefaultAsync(setting => setting.Key == IdKey, cancellation)
            ?? db.Add(new SettingEntity { Key = IdKey, Value = Guid.NewGuid().ToString("N") }).Entity;
        return setting.Value;
    }

    private static async Task<string> RecordAsync(BenchContext db, string location, string? expected)
    {
        var setting = await db.Settings.FirstOrDefaultAsync(setting => setting.Key == LocationKey)
            ?? db.Add(new SettingEntity { Key = LocationKey, Value = location }).Entity;
        return setting.Value = expected is not null || setting.Value == location
            ? location
            : throw new InputException($"another server has just made {setting.Value} this database's file store.");
    }

    /// <summary>Refuses a copy that lacks files of the former store. If that lacks them too, they are lost.</summary>
    private async Task<List<string>> CheckWholeAsync(IFileStore store, string formerLocation, CancellationToken cancellation)
    {
        await using var db = database.Open();
        IFileStore[] places = [store, new FolderStore(home.Data.Folder), new DatabaseStore(database)];
        var former = Open(formerLocation);
        using var connection = former as IDisposable;
        var lost = 0;
        foreach (var file in await References.LastingFiles(db).ToListAsync(cancellation))
        {
            var isKept = await places.ToAsyncEnumerable()
                .AnyAsync(async (place, token) => await place.SizeAsync(file.Hash, token) == file.Bytes, cancellation);
            if (!isKept && await HasAsync(former, file, cancellation))
            {
                throw new InputException(
                    $"{store.Location} is not a whole copy of the store at {formerLocation}: "
                    + $"it lacks the file {file.Hash}. Copy the rest first.");
            }

            lost += isKept ? 0 : 1;
        }

        return lost == 0 ? [] : [$"{store.Location} lacks {lost:N0} of the files. 'spdbench files check' says which."];
    }

    private static async Task<bool> HasAsync(IFileStore store, FileEntity file, CancellationToken cancellation)
    {
        try
        {
            return await store.SizeAsync(file.Hash, cancellation) == file.Bytes;
        }
        catch (IOException)
        {
            return false;
        }
    }

    /// <summary>
    /// A restored copy has the id of its original, and must not use that one's store unasked. So the mark also holds
    /// what a copy does not share: the numbers that PostgreSQL gave the database and a table, or SQLite's path. The
    /// first is the one to write; a store may also be marked with the path as it was given.
    /// </summary>
    private async Task<string[]> OwnMarksAsync(string id, CancellationToken cancellation)
    {
        await using var db = database.Open();
        var instances = !database.IsPostgres
            ? [RealPath.Of(home.SqliteFile), home.SqliteFile]
            : await db.Database.SqlQuery<string>(
                $"SELECT oid || ' ' || 'settings'::regclass::oid FROM pg_database WHERE datname = current_database()")
                .ToListAsync(cancellation);
        return [.. instances.Select(instance => $"{id} {Identity.Of(instance)}")];
    }

    private async Task<string?> RecordedAsync(string key, CancellationToken cancellation)
    {
        await using var db = database.Open();
        return await db.Settings.Where(setting => setting.Key == key)
            .Select(setting => setting.Value)
            .FirstOrDefaultAsync(cancellation);
    }

    private sealed record Chosen(IFileStore Store, string[] Marks);
}
