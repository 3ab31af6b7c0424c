using SpdBench.Sweeps.Runs;

namespace SpdBench.Sweeps.Reports;

/// <summary>One configuration of one sweep, on each data set that it ran on.</summary>
public sealed record Contender(string Name, IReadOnlyList<(OutlineDataset Dataset, RunGroup Runs)> Results)
{
    /// <summary>A sweep's configurations, in its order. Held-out runs take no part.</summary>
    public static IEnumerable<Contender> Of(SweepOutline outline, IEnumerable<RunRow> runs)
    {
        var groups = RunGroup.Of(runs);
        return from dataset in outline.Datasets
               from config in dataset.Configs
               group (dataset, groups.GetValueOrDefault((dataset.Name, config.Name, false)) ?? new()) by config.Name into results
               select new Contender(results.Key, [.. results]);
    }
}
