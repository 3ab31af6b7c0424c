using Microsoft.EntityFrameworkCore;
using SpdBench.Inputs;

namespace SpdBench.Storage.Queries;

public sealed record Page<T>(IReadOnlyList<T> Items, int Total, int Offset, int Limit);

public sealed record Paging(int Offset = 0, int Limit = 100)
{
    public const int MaxLimit = 1000;

    public Page<T> Apply<T>(IReadOnlyList<T> all) => Checked().Of([.. all.Skip(Offset).Take(Limit)], all.Count);

    internal async Task<Page<T>> ApplyAsync<TRow, T>(
        IQueryable<TRow> ordered, Func<TRow, T> convert, CancellationToken cancellation)
    {
        var rows = await Window(ordered).ToListAsync(cancellation);
        return Of([.. rows.Select(convert)], await ordered.CountAsync(cancellation));
    }

    internal IQueryable<TRow> Window<TRow>(IQueryable<TRow> ordered) => ordered.Skip(Checked().Offset).Take(Limit);

    internal Page<T> Of<T>(IReadOnlyList<T> items, int total) => new(items, total, Offset, Limit);

    private Paging Checked() => Offset >= 0 && Limit is >= 1 and <= MaxLimit
        ? this
        : throw new InputException($"offset must be at least 0, and limit from 1 to {MaxLimit}.");
}
