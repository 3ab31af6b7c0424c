using SpdBench.Exports.Tables;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Exports.Plots;

/// <summary>The runs of one method whose curves and predictions are plotted.</summary>
/// <param name="Basis">Which they are, such as "10 runs" or "the first 20 of 500 runs".</param>
public sealed record MethodRuns(string Config, string Basis, IReadOnlyList<string> Ids)
{
    /// <summary>How many runs' details are read for one table, whatever the size of the sweep.</summary>
    private const int MaxRuns = 480;

    /// <summary>
    /// For the methods that a table's plots show. Pool them one at a time, so that only one's predictions are in
    /// memory.
    /// </summary>
    public static IEnumerable<MethodRuns> Of(SweepReport report, ResultTable table)
    {
        var rows = ScorePlots.Shown(table).Rows;
        var runs = report.Runs.Where(run => run.State == RunState.Succeeded
            && run.HeldOut == table.HeldOut
            && run.Dataset == table.Dataset).ToLookup(run => run.Config, run => run.Id);
        return from row in rows
               let total = runs[row.Config].Count()
               let ids = runs[row.Config].Take(MaxRuns / rows.Count).ToList()
               select new MethodRuns(
                   row.Config,
                   total == 1 ? "1 run" : ids.Count < total ? $"the first {ids.Count} of {total} runs" : $"{total} runs",
                   ids);
    }

    public async Task<MethodEvidence> PoolAsync(DetailLoader load)
    {
        var details = await load(Ids);
        return MethodEvidence.Of(Config, Basis, [.. Ids.Where(details.ContainsKey).Select(id => details[id])]);
    }
}
