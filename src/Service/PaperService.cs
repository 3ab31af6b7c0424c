using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using SpdBench.Inputs.Documents;
using SpdBench.Storage;
using SpdBench.Storage.Ledger;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Service;

/// <summary>The published tables: the built-in ones, and those that users added.</summary>
public sealed partial class PaperService(PaperStore store, ISweepPlanner planner, ILogger<PaperService> logger)
{
    /// <summary>Tables that were built in later reserve no id, since a user's script may already add one under it.</summary>
    private static readonly string[] ReservedIds = ["liebn-2024", "moabb-2024", "spdtransnet-2024"];

    private readonly ConcurrentDictionary<string, PaperTable> _builtIn = [];

    public async Task<IReadOnlyList<PaperTable>> ListAsync(CancellationToken cancellation = default)
    {
        var added = await store.ListAsync(cancellation);
        return [.. BuiltInPapers.Ids.Except(added.Select(table => table.Id)).Select(BuiltIn), .. added];
    }

    /// <summary>Without reading any table.</summary>
    public async Task<IReadOnlyList<string>> IdsAsync(
        CancellationToken cancellation = default) => [.. BuiltInPapers.Ids.Union(await store.IdsAsync(cancellation))];

    /// <summary>A user's table keeps its id even if a later release builds in one of the same.</summary>
    public async Task<PaperTable?> FindAsync(string id, CancellationToken cancellation = default) =>
        await store.FindAsync(id, cancellation) ?? (BuiltInPapers.Ids.Contains(id) ? BuiltIn(id) : null);

    /// <summary>A table that takes another's place keeps that one's recipe.</summary>
    /// <param name="replace">
    /// Whether it may take the place of an earlier table, and so change the verdicts of the sweeps that name it.
    /// </param>
    /// <exception cref="ConflictException">Its id is taken.</exception>
    public async Task<PaperTable> AddAsync(PaperTable table, bool replace, CancellationToken cancellation = default)
    {
        if (ReservedIds.Contains(table.Id))
        {
            throw new ConflictException($"'{table.Id}' is a built-in table. Give yours another id.");
        }

        var stored = await store.ChangeAsync(table.Id, Merge, cancellation);
        LogStored(table.Id, replace);
        return stored;

        PaperTable Merge(PaperTable? earlier)
        {
            var merged = table with { Recipes = earlier?.Recipes ?? [] };
            return earlier is null || replace || Json.Write(earlier) == Json.Write(merged)
                ? merged
                : throw new ConflictException(
                    $"There is a different table with the id '{table.Id}'. Give this one another id, or ask to replace that one.");
        }
    }

    /// <param name="replace">Whether it may take the place of an earlier recipe.</param>
    /// <exception cref="Inputs.InputException">The recipe is not valid, or does not fit the table.</exception>
    /// <exception cref="ConflictException">The table is built in, or has another recipe.</exception>
    public async Task<PaperTable> AttachRecipeAsync(
        string id, Node recipe, bool replace, CancellationToken cancellation = default)
    {
        var table = await store.FindAsync(id, cancellation) ?? throw (BuiltInPapers.Ids.Contains(id)
            ? new ConflictException($"'{id}' is a built-in table, and has its own recipe.")
            : NotFoundException.Of("paper", id));
        var recipes = planner.ReadRecipes(recipe, table);
        return await store.ChangeAsync(id, Attach, cancellation);

        PaperTable Attach(PaperTable? current) => current is null or { Recipes: [] }
            || replace
            || Json.Write(current.Recipes) == Json.Write(recipes)
            ? (current ?? table) with { Recipes = recipes }
            : throw new ConflictException($"The table '{id}' has a different recipe. Ask to replace it.");
    }

    private PaperTable BuiltIn(string id) => _builtIn.GetOrAdd(id, _ =>
    {
        var table = BuiltInPapers.Find(id)!;
        return table with { Recipes = planner.ReadRecipes(BuiltInPapers.Recipe(id), table) };
    });

    [LoggerMessage(LogLevel.Information, "The table {Id} was stored; leave to replace an earlier one: {Replace}")]
    private partial void LogStored(string id, bool replace);
}
