using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;
using SpdBench.Inputs;
using SpdBench.Storage.Files;
using SpdBench.Storage.Files.Stores;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Storage.Housekeeping;

/// <param name="Location">The file store.</param>
public sealed record Move(string Location, Amount Files);

/// <summary>
/// Moves into the file store what was kept before there was one. Each file is verified, and stored before its old copy
/// is deleted, so sweeps may run meanwhile and a move that is interrupted can be repeated.
/// </summary>
public sealed partial class FileMover(
    Database database, StoredFiles files, StoreChoice choice, IncomingFiles incoming, ILogger<FileMover> logger)
{
    private readonly ContentFolder _staging = new(Path.Combine(incoming.Folder, "moving"));

    /// <exception cref="InputException">No file store has been chosen.</exception>
    public async Task<Move> MoveAsync(CancellationToken cancellation = default)
    {
        var store = await choice.FindAsync(cancellation) ?? throw new InputException(
            "there is no file store to move files to. "
            + "Start the server with --files FOLDER or --files s3://BUCKET/PREFIX.");
        await choice.VerifyAsync(cancellation);

        await using var db = database.Open();
        var unused = References.UnusedFiles(db);
        var used = await db.Files.Where(file => !unused.Any(other => other.Hash == file.Hash))
            .Select(file => file.Hash)
            .ToListAsync(cancellation);
        var moved = Amount.None;
        foreach (var hash in used)
        {
            moved += await MoveFileAsync(hash, store, cancellation);
        }

        var large = db.RunDetails.Where(detail => detail.Packed.Length > PackedDetail.MaxInlineBytes);
        foreach (var key in await large.Select(detail => new { detail.RunId, detail.Attempt })
            .ToListAsync(cancellation))
        {
            moved += await MoveDetailAsync(key.RunId, key.Attempt, cancellation);
        }

        LogMoved(moved.Count, moved.Bytes, store.Location);
        return new(store.Location, moved);
    }

    private async Task<Amount> MoveFileAsync(string hash, IFileStore store, CancellationToken cancellation)
    {
        var inDatabase = await files.InDatabase.SizeAsync(hash, cancellation);
        if ((inDatabase ?? await files.InHome.SizeAsync(hash, cancellation)) is not { } bytes)
        {
            return Amount.None;
        }

        var isThere = await store.SizeAsync(hash, cancellation) == bytes;
        if (!isThere)
        {
            try
            {
                await _staging.AddAsync(file => files.CopyAsync(hash, file, cancellation), hash);
                await store.PutAsync(hash, _staging.PathOf(hash), mayMove: true, cancellation);
            }
            catch (FileNotFoundException) when (!_staging.Contains(hash))
            {
                // A checkpoint that has been replaced meanwhile.
                return Amount.None;
            }
            catch (InvalidDataException error)
            {
                throw new IOException($"the file {hash} is damaged, and stays where it is. {error.Message}", error);
            }
            finally
            {
                File.Delete(_staging.PathOf(hash));
            }
        }

        // The home's copy stays: planning reads data sets from there.
        await files.InDatabase.DeleteAsync(hash, cancellation);
        return isThere && inDatabase is null ? Amount.None : new(1, bytes);
    }

    private async Task<Amount> MoveDetailAsync(string runId, int attempt, CancellationToken cancellation)
    {
        await using var db = database.Open();
        var packed = await db.RunDetails.Where(detail => detail.RunId == runId && detail.Attempt == attempt)
            .Select(detail => detail.Packed)
            .FirstOrDefaultAsync(cancellation);
        if (packed is null or [])
        {
            return Amount.None;
        }

        var hash = _staging.Add(file => file.Write(packed));
        await files.AddAsync(hash, _staging.PathOf(hash), mayMove: true, cancellation);
        File.Delete(_staging.PathOf(hash));
        var rows = await database.WriteAsync(
            async writer => !await StoredFiles.ReferAsync(writer, hash) ? 0 : await writer.RunDetails
                .Where(detail => detail.RunId == runId && detail.Attempt == attempt)
                .ExecuteUpdateAsync(set => set
                    .SetProperty(detail => detail.File, hash)
                    .SetProperty(detail => detail.Packed, Array.Empty<byte>())),
            cancellation);
        return new(rows, rows * packed.LongLength);
    }

    [LoggerMessage(LogLevel.Information, "Moved {Files} files of {Bytes} bytes to {Location}")]
    private partial void LogMoved(long files, long bytes, string location);
}
