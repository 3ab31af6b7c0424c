using Microsoft.EntityFrameworkCore;
using SpdBench.Storage.Model;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Storage.Searches;

/// <summary>What happens to a sweep's searches when the sweep or its runs change.</summary>
internal static class SweepSearches
{
    public static async Task AddAsync(BenchContext db, SweepEntity sweep, IReadOnlyList<PlannedSearch> searches)
    {
        if (searches.Count == 0)
        {
            return;
        }

        sweep.OpenSearches = searches.Count;
        sweep.RunsToCome = searches.Sum(search => search.Cost.Runs);
        await db.InsertManyAsync(searches.Select((search, number) => new SearchEntity
        {
            Id = SearchEntity.IdOf(sweep.Id, number),
            SweepId = sweep.Id,
            Number = number,
            Plan = Json.Write(search),
            Report = Json.Write(search.Start),
            RunsToCome = search.Cost.Runs,
            Changes = 1,
        }).ToList());
    }

    /// <summary>Makes these searches due for a step.</summary>
    public static Task NotifyAsync(BenchContext db, IEnumerable<string> searchIds)
    {
        var ids = searchIds.ToArray();
        return db.Searches.Where(search => ids.Contains(search.Id))
            .ExecuteUpdateAsync(set => set.SetProperty(search => search.Changes, search => search.Changes + 1));
    }

    /// <summary>
    /// To be called before some entries are queued again. A search that passed over a failure which is now retried
    /// begins anew, from its stored runs, since all its later choices may have depended on that.
    /// </summary>
    public static async Task ReopenAsync(BenchContext db, SweepEntity sweep, IQueryable<SweepRunEntity> chosen)
    {
        var touched = await chosen.Where(entry => entry.SearchId != null)
            .Select(entry => entry.SearchId!)
            .Distinct()
            .ToListAsync();
        if (touched.Count == 0)
        {
            return;
        }

        await NotifyAsync(db, touched);
        var retried = chosen.Where(entry => entry.State == RunState.Failed && (entry.Trial != null || entry.Waiting))
            .Select(entry => entry.SearchId);
        foreach (var search in await db.Searches.Where(search => retried.Contains(search.Id)).ToListAsync())
        {
            sweep.OpenSearches += search.Decided ? 1 : 0;
            search.Decided = false;
            search.Report = Json.Write(Json.Read<PlannedSearch>(search.Plan).Start);
            search.Revision = sweep.Revision;
        }
    }
}
