using Microsoft.EntityFrameworkCore;
using SpdBench.Storage.Housekeeping;
using SpdBench.Storage.Model;
using SpdBench.Sweeps;

namespace SpdBench.Storage.Queries;

public sealed record SweepText(SweepOutline Outline, string Source);

public sealed class SweepQueries(Database database)
{
    public async Task<SweepEntity?> FindAsync(string id, CancellationToken cancellation)
    {
        await using var db = database.Open();
        return await db.Sweeps.FirstOrDefaultAsync(sweep => sweep.Id == id, cancellation);
    }

    /// <summary>The newest first.</summary>
    public async Task<Page<SweepEntity>> ListAsync(
        Paging paging, SweepState? state, string? paper, CancellationToken cancellation)
    {
        await using var db = database.Open();
        var sweeps = db.Sweeps.Where(sweep => (state == null || sweep.State == state) && (paper == null || sweep.Paper == paper));
        return await paging.ApplyAsync(
            sweeps.OrderByDescending(sweep => sweep.CreatedAt).ThenBy(sweep => sweep.Id), sweep => sweep, cancellation);
    }

    /// <summary>The latest sweeps that use the data with this hash, the newest first.</summary>
    public async Task<List<SweepEntity>> OfDatasetAsync(string hash, int most, CancellationToken cancellation)
    {
        await using var db = database.Open();
        var ids = References.SweepsOfDataset(db.SweepTexts, hash);
        return await db.Sweeps.Where(sweep => ids.Contains(sweep.Id))
            .OrderByDescending(sweep => sweep.CreatedAt)
            .ThenBy(sweep => sweep.Id)
            .Take(most)
            .ToListAsync(cancellation);
    }

    public async Task<SweepText?> TextAsync(string id, CancellationToken cancellation)
    {
        await using var db = database.Open();
        return await db.SweepTexts.FirstOrDefaultAsync(text => text.SweepId == id, cancellation) is { } text
            ? new(Json.Read<SweepOutline>(text.Outline), text.Source)
            : null;
    }
}
