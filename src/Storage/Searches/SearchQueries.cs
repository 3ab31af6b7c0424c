using Microsoft.EntityFrameworkCore;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Storage.Searches;

public sealed class SearchQueries(Database database)
{
    /// <summary>
    /// A sweep's searches in order, of which only those that changed after a revision are read again.
    /// </summary>
    /// <param name="known">The searches as of that revision; none for −1.</param>
    public async Task<IReadOnlyList<SearchReport>> RefreshAsync(
        string sweepId, IReadOnlyList<SearchReport> known, long afterRevision, CancellationToken cancellation)
    {
        await using var db = database.Open();
        var changed = await db.Searches.Where(search => search.SweepId == sweepId && search.Revision > afterRevision)
            .Select(search => new { search.Number, search.Report })
            .ToListAsync(cancellation);
        var reports = known.Count > 0 ? known.ToArray() : new SearchReport[changed.Count];
        changed.ForEach(search => reports[search.Number] = Json.Read<SearchReport>(search.Report));
        return reports;
    }

    /// <summary>How many of a sweep's runs are not trials. It never changes.</summary>
    public async Task<int> CountTestedAsync(string sweepId, CancellationToken cancellation)
    {
        await using var db = database.Open();
        return await db.SweepRuns.CountAsync(entry => entry.SweepId == sweepId && entry.Trial == null, cancellation);
    }
}
