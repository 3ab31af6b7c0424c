using SpdBench.Exports.Tables;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Exports.Plots;

/// <summary>What one method's runs recorded besides their scores, pooled.</summary>
/// <param name="Basis">Which runs, such as "10 runs" or "the first 20 of 500 runs".</param>
/// <param name="Roc">Each class's mean curve.</param>
public sealed record MethodEvidence(string Config, string Basis, IReadOnlyList<IReadOnlyList<CurvePoint>> Curves, ConfusionMatrix? Confusion, IReadOnlyList<(string Class, RocCurve Curve)> Roc)
{
    /// <summary>How many runs' details are read for one table, whatever the size of the sweep.</summary>
    private const int MostRuns = 480;

    /// <summary>For the methods that a table's plots show.</summary>
    public static async Task<IReadOnlyList<MethodEvidence>> LoadAsync(SweepReport report, ResultTable table, DetailLoader load)
    {
        var rows = ScorePlots.Shown(table).Rows;
        var runs = report.Runs.Where(run => run.State == RunState.Succeeded && run.HeldOut == table.HeldOut && run.Dataset == table.Dataset).ToLookup(run => run.Config, run => run.Id);
        var methods = new List<MethodEvidence>();
        foreach (var config in rows.Select(row => row.Config))
        {
            // One method at a time, so that only its predictions are in memory.
            var (total, ids) = (runs[config].Count(), runs[config].Take(MostRuns / rows.Count).ToList());
            var details = await load(ids);
            var basis = total == 1 ? "1 run" : ids.Count < total ? $"the first {ids.Count} of {total} runs" : $"{total} runs";
            methods.Add(Of(config, basis, [.. ids.Where(details.ContainsKey).Select(id => details[id])]));
        }

        return methods;
    }

    public static MethodEvidence Of(string config, string basis, IReadOnlyList<RunDetail> runs)
    {
        var tests = runs.Select(run => run.Predictions).OfType<TestPredictions>().Where(test => test.Classes.Count > 0).ToList();

        // Curves are averaged, not pooled, since two models' scores need not be on one scale.
        var curves = tests.SelectMany(RocCurve.Of).GroupBy(each => each.Class, each => each.Curve).OrderBy(each => each.Key);
        return new(
            config,
            basis,
            [.. runs.Select(run => run.Curve)],
            tests.Count > 0 ? new(tests) : null,
            [.. curves.Select(each => (tests[0].Classes[each.Key], RocCurve.Mean([.. each])))]);
    }
}
