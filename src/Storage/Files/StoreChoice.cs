using System.Text;
using Microsoft.EntityFrameworkCore;
using SpdBench.Inputs;
using SpdBench.Storage.Files.Stores;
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
    internal const string MarkName = "spdbench-store";

    private const string LocationKey = "files.location";
    private const string IdKey = "files.id";

    private Chosen? _chosen;

    /// <summary>Makes a folder or <c>s3://BUCKET/PREFIX</c> the store, or checks that it is the store.</summary>
    /// <exception cref="InputException">It is another database's, or this one's files are elsewhere.</exception>
    public Task ChooseAsync(string location, CancellationToken cancellation = default) =>
        ChooseAsync(Open(location), cancellation);

    /// <summary>Null when none has been chosen.</summary>
    public async Task<string?> LocationAsync(CancellationToken cancellation = default) =>
        (await FindAsync(cancellation))?.Location;

    /// <summary>Tells a store that is away, such as a folder that is not mounted, from one that lacks a file.</summary>
    /// <exception cref="IOException">The store is not there.</exception>
    public async Task VerifyAsync(CancellationToken cancellation = default)
    {
        if (await FindAsync(cancellation) is { } store && await ReadMarkAsync(store, cancellation) != _chosen!.Mark)
        {
            throw new IOException(
                $"the file store is not at {store.Location}: its file '{MarkName}' is missing or another's. "
                + "Mount it there. If it has moved, or this database is a restored copy, name it with 'serve --files'.");
        }
    }

    public void Dispose() => (_chosen?.Store as IDisposable)?.Dispose();

    internal async Task ChooseAsync(IFileStore store, CancellationToken cancellation)
    {
        var id = await database.WriteAsync(db => IdAsync(db, cancellation), cancellation);

        // Read before the mark, which a server that starts at the same time writes first.
        var recorded = await RecordedAsync(LocationKey, cancellation);
        var mark = await ReadMarkAsync(store, cancellation);
        if (mark is null && recorded is not null)
        {
            throw new InputException(
                $"this database keeps its files in {recorded}, and {store.Location} on this machine is not that store: "
                + $"it has no file '{MarkName}'. All servers must share one store. "
                + "To change it, copy all of it first.");
        }

        var isTaken = mark is null ? await HasFilesAsync(store, cancellation) : mark.Split(' ')[0] != id;
        if (isTaken || store.Location == home.Data.Folder)
        {
            throw new InputException(
                $"{store.Location} holds the files of another database or home. Choose an empty place.");
        }

        var own = await OwnMarkAsync(id, cancellation);
        if (mark != own)
        {
            await WriteMarkAsync(store, own, cancellation);
        }

        await database.WriteAsync(db => RecordAsync(db, store.Location, recorded), cancellation);
        _chosen = new(store, own);
    }

    /// <summary>Asks the database until there is one, since another server may choose it at any time.</summary>
    internal async ValueTask<IFileStore?> FindAsync(CancellationToken cancellation)
    {
        if (_chosen is null && await RecordedAsync(LocationKey, cancellation) is { } location)
        {
            var mark = await OwnMarkAsync((await RecordedAsync(IdKey, cancellation))!, cancellation);
            Interlocked.CompareExchange(ref _chosen, new(Open(location), mark), null);
        }

        return _chosen?.Store;
    }

    private static IFileStore Open(string location) =>
        location.StartsWith(S3Store.Scheme, StringComparison.OrdinalIgnoreCase) ? new S3Store(location)
        : location.Contains("://", StringComparison.Ordinal)
            ? throw new InputException($"'{location}' is neither a folder nor s3://BUCKET/PREFIX.")
        : new FolderStore(Path.TrimEndingDirectorySeparator(Path.GetFullPath(location)));

    /// <summary>A bucket that cannot be listed will do: <c>gc</c> then finds none of its other files either.</summary>
    private static async Task<bool> HasFilesAsync(IFileStore store, CancellationToken cancellation)
    {
        try
        {
            return (await store.ListAsync(cancellation)).Exists(file => ContentFolder.IsHash(file.Name));
        }
        catch (IOException) when (store is S3Store)
        {
            return false;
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

    private static async Task<string?> ReadMarkAsync(IFileStore store, CancellationToken cancellation)
    {
        var buffer = new byte[128];
        return await store.ReadAsync(MarkName, 0, buffer, cancellation) is { } count
            ? Encoding.ASCII.GetString(buffer, 0, count).Trim()
            : null;
    }

    private static async Task WriteMarkAsync(IFileStore store, string mark, CancellationToken cancellation)
    {
        var folder = Directory.CreateTempSubdirectory("spdbench-");
        try
        {
            var path = Path.Combine(folder.FullName, MarkName);
            await File.WriteAllTextAsync(path, mark + "\n", cancellation);
            await store.PutAsync(MarkName, path, mayMove: false, cancellation);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>
    /// A restored copy has the id of its original, and must not use that one's store unasked. So the mark also holds
    /// what a copy does not share: the numbers that PostgreSQL gave the database and a table, or SQLite's path.
    /// </summary>
    private async Task<string> OwnMarkAsync(string id, CancellationToken cancellation)
    {
        await using var db = database.Open();
        var instance = !database.IsPostgres ? [home.SqliteFile] : await db.Database.SqlQuery<string>(
            $"SELECT oid || ' ' || 'settings'::regclass::oid FROM pg_database WHERE datname = current_database()")
            .ToListAsync(cancellation);
        return $"{id} {Identity.Of(instance[0])}";
    }

    private async Task<string?> RecordedAsync(string key, CancellationToken cancellation)
    {
        await using var db = database.Open();
        return await db.Settings.Where(setting => setting.Key == key)
            .Select(setting => setting.Value)
            .FirstOrDefaultAsync(cancellation);
    }

    private sealed record Chosen(IFileStore Store, string Mark);
}
