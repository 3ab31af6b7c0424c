using SpdBench.Storage;
using SpdBench.Storage.Ledger;
using SpdBench.Sweeps.Papers;

namespace SpdBench.Service;

/// <summary>The published tables: the built-in ones, and those that users added.</summary>
public sealed class PaperService(PaperStore store)
{
    public async Task<IReadOnlyList<PaperTable>> ListAsync(CancellationToken cancellation = default)
    {
        var added = await store.ListAsync(cancellation);
        return [.. BuiltInPapers.All.ExceptBy(added.Select(table => table.Id), table => table.Id), .. added];
    }

    /// <summary>Without reading any table.</summary>
    public async Task<IReadOnlyList<string>> IdsAsync(CancellationToken cancellation = default) => [.. BuiltInPapers.Ids.Union(await store.IdsAsync(cancellation))];

    /// <summary>A user's table keeps its id even if a later release builds in one of the same.</summary>
    public async Task<PaperTable?> FindAsync(string id, CancellationToken cancellation = default) => await store.FindAsync(id, cancellation) ?? BuiltInPapers.Find(id);

    /// <param name="replace">Whether it may take the place of an earlier table, and so change the verdicts of the sweeps that name it.</param>
    /// <exception cref="ConflictException">Its id is taken.</exception>
    public async Task<PaperTable> AddAsync(PaperTable table, bool replace, CancellationToken cancellation = default) =>
        BuiltInPapers.Ids.Contains(table.Id) ? throw new ConflictException($"'{table.Id}' is a built-in table. Give yours another id.")
        : await store.SaveAsync(table, replace, cancellation) ? table
        : throw new ConflictException($"There is a different table with the id '{table.Id}'. Give this one another id, or ask to replace that one.");
}
