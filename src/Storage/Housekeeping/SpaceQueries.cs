using Microsoft.EntityFrameworkCore;
using SpdBench.Storage.Files;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Storage.Housekeeping;

/// <param name="Use">Such as <c>data sets</c> or <c>checkpoints</c>.</param>
/// <param name="Count">Of files.</param>
public sealed record SpaceUse(string Use, long? Count, long Bytes);

/// <summary>What the space is used by.</summary>
/// <param name="Store">Where new files go.</param>
/// <param name="Freeable">The stored files that <c>gc</c> would delete.</param>
/// <param name="Movable">The files that are in the database although there is a file store.</param>
public sealed record Space(string Store, IReadOnlyList<SpaceUse> Uses, Amount Freeable, Amount Movable);

/// <summary>Measures from the database and the home, so that it answers while the file store is away.</summary>
public sealed class SpaceQueries(
    Database database, Home home, StoredFiles files, StoreChoice choice, GarbageCollector garbage)
{
    public async Task<Space> MeasureAsync(CancellationToken cancellation = default)
    {
        await using var db = database.Open();
        var uses = new List<SpaceUse>();
        foreach (var (use, hashes) in References.ToFiles(db))
        {
            var used = db.Files.Where(file => hashes.Any(hash => hash == file.Hash));
            uses.Add(
                new(use, await used.CountAsync(cancellation), await used.SumAsync(file => file.Bytes, cancellation)));
        }

        var size = database.IsPostgres
            ? db.Database.SqlQuery<long>($"SELECT pg_database_size(current_database())")
            : db.Database.SqlQuery<long>($"SELECT page_count * page_size FROM pragma_page_count(), pragma_page_size()");
        uses.Add(new("database", null, (await size.ToListAsync(cancellation))[0]));
        uses.Add(OfFolder("cache", home.Cache));
        uses.Add(OfFolder("downloads", home.Downloads));

        var chosen = await choice.LocationAsync(cancellation);
        var movable = chosen is null ? [] : await files.InDatabase.ListAsync(cancellation);
        var results = chosen is null ? [] : await db.RunDetails.Select(detail => (long)detail.Packed.Length)
            .Where(bytes => bytes > PackedDetail.MaxInlineBytes)
            .ToListAsync(cancellation);
        return new(
            chosen ?? (database.IsPostgres ? files.InDatabase.Location : files.InHome.Location),
            uses,
            await garbage.FreeableAsync(db, cancellation),
            Amount.Of(movable.Select(file => file.Bytes).Concat(results)));
    }

    private static SpaceUse OfFolder(string use, string path)
    {
        var everything =
            new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint };
        var found = Directory.Exists(path) ? new DirectoryInfo(path).EnumerateFiles("*", everything) : [];
        var amount = Amount.Of(found.Where(file => file.Exists).Select(file => file.Length));
        return new(use, amount.Count, amount.Bytes);
    }
}
