using Microsoft.EntityFrameworkCore;
using SpdBench.Storage.Model;

namespace SpdBench.Storage.Files.Stores;

/// <summary>
/// Files in the database, in pieces, for servers that have been given no other place to share. A file's last piece is
/// short or empty, and is written last. Nothing here takes the writers' lock.
/// </summary>
internal sealed class DatabaseStore(Database database) : IFileStore
{
    private const int PieceBytes = ChunkEntity.MaxBytes;

    public string Location => "the database";

    public async Task<long?> SizeAsync(string name, CancellationToken cancellation)
    {
        await using var db = database.Open();
        var last = await db.Chunks.Where(chunk => chunk.Hash == name)
            .OrderByDescending(chunk => chunk.Index)
            .Select(chunk => new { chunk.Index, chunk.Bytes.Length })
            .FirstOrDefaultAsync(cancellation);
        return last is { Length: < PieceBytes } ? ((long)last.Index * PieceBytes) + last.Length : null;
    }

    public async Task<int?> ReadAsync(string name, long offset, Memory<byte> buffer, CancellationToken cancellation)
    {
        await using var db = database.Open();
        var filled = 0;
        while (filled < buffer.Length)
        {
            var index = (int)((offset + filled) / PieceBytes);
            var piece = await db.Chunks.Where(chunk => chunk.Hash == name && chunk.Index == index)
                .Select(chunk => chunk.Bytes)
                .FirstOrDefaultAsync(cancellation);
            if (piece is null)
            {
                return null;
            }

            var start = Math.Min(piece.Length, (int)((offset + filled) % PieceBytes));
            var count = Math.Min(piece.Length - start, buffer.Length - filled);
            piece.AsSpan(start, count).CopyTo(buffer.Span[filled..]);
            filled += count;
            if (piece.Length < PieceBytes)
            {
                break;
            }
        }

        return filled;
    }

    public async Task PutAsync(string name, string path, bool mayMove, CancellationToken cancellation)
    {
        await using var db = database.Open();
        await using var file = File.OpenRead(path);
        var buffer = new byte[PieceBytes];
        for (int index = 0, count = PieceBytes; count == PieceBytes; index++)
        {
            count = await file.ReadAtLeastAsync(buffer, PieceBytes, throwOnEndOfStream: false, cancellation);
            var piece = count == PieceBytes ? buffer : buffer[..count];
            await db.Database.ExecuteSqlAsync(
                $"""
                INSERT INTO chunks (owner, hash, "index", bytes)
                VALUES ({ChunkEntity.NoOwner}, {name}, {index}, {piece})
                ON CONFLICT DO NOTHING
                """,
                cancellation);
        }
    }

    public async Task DeleteAsync(string name, CancellationToken cancellation)
    {
        await using var db = database.Open();
        var pieces = db.Chunks.Where(chunk => chunk.Hash == name);

        // On SQLite even a deletion of nothing would wait for the writer.
        if (await pieces.AnyAsync(cancellation))
        {
            await pieces.ExecuteDeleteAsync(cancellation);
        }
    }

    public async Task<List<ListedFile>> ListAsync(CancellationToken cancellation)
    {
        await using var db = database.Open();
        return await db.Chunks.GroupBy(chunk => chunk.Hash)
            .Select(file => new ListedFile(file.Key, file.Sum(chunk => (long)chunk.Bytes.Length), default))
            .ToListAsync(cancellation);
    }
}
