using Microsoft.EntityFrameworkCore;
using SpdBench.Storage.Model;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Papers;

namespace SpdBench.Storage;

/// <summary>The published tables that users added.</summary>
public sealed class PaperStore(Database database, TimeProvider time)
{
    public async Task<IReadOnlyList<PaperTable>> ListAsync(CancellationToken cancellation)
    {
        await using var db = database.Open();
        return (await db.Papers.OrderBy(paper => paper.Id).ToListAsync(cancellation)).ConvertAll(
            paper => Json.Read<PaperTable>(paper.Table));
    }

    public async Task<IReadOnlyList<string>> IdsAsync(CancellationToken cancellation)
    {
        await using var db = database.Open();
        return await db.Papers.Select(paper => paper.Id).ToListAsync(cancellation);
    }

    public async Task<PaperTable?> FindAsync(string id, CancellationToken cancellation)
    {
        await using var db = database.Open();
        return await db.Papers.FirstOrDefaultAsync(paper => paper.Id == id, cancellation) is { } paper
            ? Json.Read<PaperTable>(paper.Table)
            : null;
    }

    /// <summary>Stores what <paramref name="change"/> makes of the table that has this id, or of null if none has.</summary>
    public Task<PaperTable> ChangeAsync(
        string id, Func<PaperTable?, PaperTable> change, CancellationToken cancellation) => database.WriteAsync(
        async db =>
        {
            var paper = await db.Papers.FirstOrDefaultAsync(paper => paper.Id == id);
            var table = change(paper is null ? null : Json.Read<PaperTable>(paper.Table));
            paper ??= db.Add(new PaperEntity { Id = id, Table = "" }).Entity;
            paper.Table = Json.Write(table);
            paper.AddedAt = time.GetUtcNow().UtcDateTime;
            return table;
        },
        cancellation);
}
