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
        return (await db.Papers.OrderBy(paper => paper.Id).ToListAsync(cancellation)).ConvertAll(paper => Json.Read<PaperTable>(paper.Table));
    }

    public async Task<IReadOnlyList<string>> IdsAsync(CancellationToken cancellation)
    {
        await using var db = database.Open();
        return await db.Papers.Select(paper => paper.Id).ToListAsync(cancellation);
    }

    public async Task<PaperTable?> FindAsync(string id, CancellationToken cancellation)
    {
        await using var db = database.Open();
        return await db.Papers.FirstOrDefaultAsync(paper => paper.Id == id, cancellation) is { } paper ? Json.Read<PaperTable>(paper.Table) : null;
    }

    /// <summary>False, and nothing is changed, when its id is taken and <paramref name="replace"/> is not set.</summary>
    public Task<bool> SaveAsync(PaperTable table, bool replace, CancellationToken cancellation) => database.WriteAsync(
        async db =>
        {
            var paper = await db.Papers.FirstOrDefaultAsync(paper => paper.Id == table.Id);
            if (paper is not null && !replace)
            {
                return paper.Table == Json.Write(table);
            }

            paper ??= db.Add(new PaperEntity { Id = table.Id, Table = "" }).Entity;
            (paper.Table, paper.AddedAt) = (Json.Write(table), time.GetUtcNow().UtcDateTime);
            return true;
        },
        cancellation);
}
