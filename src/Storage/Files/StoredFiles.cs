using System.Buffers;
using Microsoft.EntityFrameworkCore;
using SpdBench.Storage.Files.Stores;
using SpdBench.Storage.Model;
using SpdBench.Sweeps;

namespace SpdBench.Storage.Files;

/// <summary>
/// Large content of any kind, by SHA-256. To keep a file: add it, then write its hash into a row in a transaction that
/// also calls <see cref="ReferAsync"/>, and list that column in <see cref="Housekeeping.References"/>. It is deleted
/// once nothing refers to it.
/// </summary>
public sealed class StoredFiles(Database database, Home home, StoreChoice choice, TimeProvider time)
{
    /// <summary>A deletion that began this long ago has died with its server.</summary>
    internal static readonly TimeSpan DeletionTime = TimeSpan.FromMinutes(10);

    private const int CopyBytes = 4 << 20;
    private const double SlowStoreBytesPerSecond = 1e6;

    /// <summary>How long a new file may wait for something to refer to it, besides the time to store it.</summary>
    private static readonly TimeSpan HoldTime = TimeSpan.FromMinutes(10);

    internal FolderStore InHome { get; } = new(home.Data.Folder);

    internal DatabaseStore InDatabase { get; } = new(database);

    /// <summary>Stores a file whose hash the caller has verified.</summary>
    /// <param name="mayMove">Whether the file at <paramref name="path"/> may be taken away.</param>
    public async Task AddAsync(string hash, string path, bool mayMove, CancellationToken cancellation)
    {
        var bytes = new FileInfo(path).Length;
        await HoldAsync(hash, bytes, cancellation);
        await choice.VerifyAsync(cancellation);
        var store = await choice.FindAsync(cancellation) ?? (database.IsPostgres ? InDatabase : InHome);
        if (await store.SizeAsync(hash, cancellation) != bytes)
        {
            await store.PutAsync(hash, path, mayMove, cancellation);
        }
    }

    /// <summary>
    /// Fills the buffer unless the file ends first, and gives the count. Null when there is no such file.
    /// </summary>
    /// <exception cref="IOException">The store cannot be reached just now.</exception>
    public async Task<int?> ReadAsync(string hash, long offset, Memory<byte> buffer, CancellationToken cancellation)
    {
        if (!ContentFolder.IsHash(hash))
        {
            return null;
        }

        // In the order opposite to that in which files move, but for the store, which is asked again at the end.
        var count = await InHome.ReadAsync(hash, offset, buffer, cancellation)
            ?? await ReadChosenAsync()
            ?? await InDatabase.ReadAsync(hash, offset, buffer, cancellation);
        if (count is null)
        {
            await choice.VerifyAsync(cancellation);
        }

        return count ?? await ReadChosenAsync();

        async Task<int?> ReadChosenAsync() => await choice.FindAsync(cancellation) is { } store
            ? await store.ReadAsync(hash, offset, buffer, cancellation)
            : null;
    }

    /// <exception cref="FileNotFoundException">The store has lost it.</exception>
    public async Task CopyAsync(string hash, Stream destination, CancellationToken cancellation)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(CopyBytes);
        try
        {
            var offset = 0L;
            for (var count = buffer.Length; count == buffer.Length; offset += count)
            {
                count = await ReadAsync(hash, offset, buffer, cancellation)
                    ?? throw new FileNotFoundException($"the file store has lost the file {hash}.");
                await destination.WriteAsync(buffer.AsMemory(0, count), cancellation);
            }
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    /// <summary>Whether it can be read here.</summary>
    internal async Task<bool> ExistsAsync(string hash, CancellationToken cancellation) =>
        home.Data.Contains(hash) || await IsSharedAsync(hash, cancellation);

    /// <summary>Whether it is in the store or the database, where every server finds it.</summary>
    /// <exception cref="IOException">The store cannot be reached just now.</exception>
    internal async Task<bool> IsSharedAsync(string hash, CancellationToken cancellation)
    {
        // In the order in which files move.
        if (await InDatabase.SizeAsync(hash, cancellation) is not null
            || (await choice.FindAsync(cancellation) is { } store && await store.SizeAsync(hash, cancellation) is not null))
        {
            return true;
        }

        await choice.VerifyAsync(cancellation);
        return false;
    }

    /// <summary>Ends the wait of a new file, in the transaction that refers to it.</summary>
    /// <returns>False if the file has been deleted meanwhile, and must be added again.</returns>
    internal static async Task<bool> ReferAsync(BenchContext db, string hash) => await db.Database.ExecuteSqlAsync(
        $"UPDATE files SET held_until = NULL WHERE hash = {hash} AND deleting_since IS NULL") == 1;

    /// <summary>Lists a file before it is written, so that it is neither deleted too soon nor forgotten.</summary>
    private async Task HoldAsync(string hash, long bytes, CancellationToken cancellation)
    {
        for (var tries = 0; tries < 20; tries++)
        {
            var now = time.GetUtcNow().UtcDateTime;
            var until = now + HoldTime + TimeSpan.FromSeconds(bytes / SlowStoreBytesPerSecond);
            var rows = await database.WriteAsync(
                db => db.Database.ExecuteSqlAsync(
                    $"""
                    INSERT INTO files (hash, bytes, held_until) VALUES ({hash}, {bytes}, {until})
                    ON CONFLICT (hash) DO UPDATE SET bytes = {bytes}, held_until = {until}, deleting_since = NULL
                    WHERE files.deleting_since IS NULL OR files.deleting_since < {now - DeletionTime}
                    """),
                cancellation);
            if (rows == 1)
            {
                return;
            }

            await Task.Delay(TimeSpan.FromMilliseconds(100), cancellation);
        }

        throw new IOException($"an earlier copy of the file {hash} is being deleted. Try again in a few minutes.");
    }
}
