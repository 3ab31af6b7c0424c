using SpdBench.Contracts;
using SpdBench.Storage.Searches;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Silo.Searches;

/// <summary>
/// Makes a search's steps take turns, on whichever server it lives. It rebuilds the search from the database for each
/// step, so it may be lost, or briefly run twice, at any time.
/// </summary>
internal sealed class SearchGrain(SearchLedger ledger, ISearchPlanner planner) : Grain, ISearch
{
    public async Task<bool> AdvanceAsync()
    {
        var id = this.GetPrimaryKeyString();
        var isDue = await Task.Run(async () => await ledger.LoadAsync(id) is { } search
            && await ledger.StoreAsync(search, planner.Advance(search.Plan, search.Report, search.Ended)));
        GrainFactory.Scheduler().WakeAsync().Ignore();
        return isDue;
    }
}
