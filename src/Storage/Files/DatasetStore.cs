using Microsoft.EntityFrameworkCore;
using SpdBench.Storage.Ledger;
using SpdBench.Storage.Model;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Storage.Files;

public sealed record DatasetRecord(
    string Hash, string Name, long Bytes, DateTime AddedAt, DatasetSummary Summary, IReadOnlyList<string> Warnings);

/// <summary>
/// Data sets by content hash. Each is a stored file, of which a server that plans with it has a copy in its home.
/// </summary>
public sealed class DatasetStore(Database database, ContentFolder files, StoredFiles stored, TimeProvider time)
{
    public ContentFolder Files => files;

    /// <summary>Moves a file whose hash the caller has verified into <see cref="Files"/>.</summary>
    public Task TakeAsync(string hash, string path, CancellationToken cancellation) =>
        stored.InHome.PutAsync(hash, path, mayMove: true, cancellation);

    /// <summary>Gives a name to data that are stored already, or that lie in <see cref="Files"/>.</summary>
    /// <param name="takeOver">
    /// Whether the name may be taken from other data. If not, and it is in use, part of the hash is added to it.
    /// </param>
    public async Task<DatasetRecord> RegisterAsync(
        string hash,
        string name,
        DatasetSummary summary,
        IReadOnlyList<string> warnings,
        bool takeOver,
        CancellationToken cancellation)
    {
        var known = await FindStoredAsync(hash, cancellation);
        if (known is null || await IsOnlyHereAsync(hash, cancellation))
        {
            await stored.AddAsync(hash, files.PathOf(hash), mayMove: false, cancellation);
        }

        return await database.WriteAsync(
            async db =>
            {
                if (!await StoredFiles.ReferAsync(db, hash))
                {
                    throw new ConflictException($"The data set '{name}' was deleted just now. Add it again.");
                }

                var taken = !takeOver
                    && await db.Datasets.Where(dataset => dataset.Name == name).OrderByDescending(dataset => dataset.AddedAt).FirstOrDefaultAsync() is { } holder
                    && holder.Hash != hash;
                var own = taken ? $"{name} {hash[..8]}" : name;
                var dataset = await db.Datasets.FirstOrDefaultAsync(dataset => dataset.Hash == hash && dataset.Name == own)
                    ?? db.Add(new DatasetEntity
                    {
                        Hash = hash,
                        Name = own,
                        Bytes = known?.Bytes ?? new FileInfo(files.PathOf(hash)).Length,
                        Summary = Json.Write(summary),
                        Warnings = "",
                    }).Entity;
                dataset.Warnings = Json.Write(warnings);
                dataset.AddedAt = time.GetUtcNow().UtcDateTime;
                return ToRecord(dataset);
            },
            cancellation);
    }

    /// <summary>The data with this hash, unless their file is lost.</summary>
    public async Task<DatasetRecord?> FindStoredAsync(string hash, CancellationToken cancellation) =>
        await FindAsync(hash, cancellation) is { } found && found.Hash == hash && await stored.ExistsAsync(hash, cancellation)
            ? found
            : null;

    /// <summary>By hash, or the latest of that name.</summary>
    public async Task<DatasetRecord?> FindAsync(string hashOrName, CancellationToken cancellation)
    {
        await using var db = database.Open();
        var dataset = await db.Datasets.Where(dataset => dataset.Hash == hashOrName || dataset.Name == hashOrName)
            .OrderByDescending(dataset => dataset.Hash == hashOrName)
            .ThenByDescending(dataset => dataset.AddedAt)
            .FirstOrDefaultAsync(cancellation);
        return dataset is null ? null : ToRecord(dataset);
    }

    public async Task<Page<DatasetRecord>> ListAsync(Paging paging, CancellationToken cancellation)
    {
        await using var db = database.Open();
        return await paging.ApplyAsync(
            db.Datasets.OrderByDescending(dataset => dataset.AddedAt).ThenBy(dataset => dataset.Name), ToRecord, cancellation);
    }

    /// <summary>
    /// The path of a registered data set on this server, fetched from the store if another server took the upload.
    /// </summary>
    public async Task<string> PathAsync(string hash)
    {
        if (!files.Contains(hash))
        {
            await files.AddAsync(file => stored.CopyAsync(hash, file, CancellationToken.None), hash);
        }

        return files.PathOf(hash);
    }

    /// <summary>Whether the store has lost data of which this server has a copy. One that is away may well have them.</summary>
    private async Task<bool> IsOnlyHereAsync(string hash, CancellationToken cancellation)
    {
        try
        {
            return database.IsPostgres && !await stored.IsSharedAsync(hash, cancellation);
        }
        catch (IOException)
        {
            return false;
        }
    }

    private static DatasetRecord ToRecord(DatasetEntity dataset) =>
        new(
            dataset.Hash,
            dataset.Name,
            dataset.Bytes,
            dataset.AddedAt,
            Json.Read<DatasetSummary>(dataset.Summary),
            Json.Read<string[]>(dataset.Warnings));
}
