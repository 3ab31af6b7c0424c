using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Sweeps.Comparisons;

/// <summary>One configuration's runs on one data set.</summary>
public sealed record ContenderResult(OutlineDataset Dataset, RunGroup Runs)
{
    /// <summary>Scores are paired only on the same content under the same protocol, whatever a sweep calls the data.</summary>
    internal string Key { get; } = Dataset.Hash + Dataset.Protocol.ToJsonString();

    internal Exposure? Saw { get; init; }
}

/// <summary>One configuration of one sweep, on each data set that it ran on.</summary>
public sealed record Contender(string Name, IReadOnlyList<ContenderResult> Results)
{
    /// <summary>The name in its own sweep, which stays when <see cref="Name"/> is made to tell several sweeps' apart.</summary>
    public string Config { get; } = Name;

    /// <summary>A sweep's configurations, in its order. Held-out runs take no part.</summary>
    public static IEnumerable<Contender> Of(SweepOutline outline, IEnumerable<RunRow> runs) =>
        Of(outline, RunGroup.Of(runs));

    /// <summary>The same from a report, whose runs are grouped already.</summary>
    public static IEnumerable<Contender> Of(SweepOutline outline, SweepReport report) =>
        Of(outline, report.Groups ?? RunGroup.Of(report.Runs));

    private static IEnumerable<Contender> Of(SweepOutline outline, Dictionary<(string, string, bool), RunGroup> groups)
    {
        return from dataset in outline.Datasets
               from config in dataset.Configs.Zip(RunGroup.OfEachConfig(groups, dataset))
               group new ContenderResult(dataset, config.Second) { Saw = config.First.Saw }
               by config.First.Name into results
               select new Contender(results.Key, [.. results]);
    }
}
