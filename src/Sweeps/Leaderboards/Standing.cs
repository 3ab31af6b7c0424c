using System.Text.Json.Nodes;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Reports;

namespace SpdBench.Sweeps.Leaderboards;

/// <summary>What a leaderboard needs of one row of a report. It holds no runs, and so is cheap to keep.</summary>
public sealed class Standing
{
    private Standing(SweepReport report, OutlineDataset dataset, OutlineConfig config, ReportRow row, string tunedFor)
    {
        var scores = row.Source!.Scores;
        var isTuned = (config.Tune ?? config.Search) is not null;
        Dataset = dataset;
        Config = config;
        Paper = report.Paper;
        Pooled = row.Pooled;
        Runs = scores.Observations.Count;
        IsWhole = row is { Source.Missing: 0, Mean: not null };
        Noise = Noise.Of(dataset, row, scores);
        Protocol = Stated(dataset.Protocol);
        Model = Json.Write(new { config.Pipeline, config.Tune, config.Search, For = isTuned ? tunedFor : null });
        Entry = new(row.Config, row.Mean)
        {
            Score = ScoreMetric.Format(row.Metric, row.Mean, row.Std),
            Interval = IsWhole ? Noise.IntervalOf(dataset, row, scores) : null,
            Basis = BasisOf(row, scores.Seeds),
            Sweep = new(report.Id, report.Name, dataset.Name),
            Saw = row.Saw,
            Seconds = row.Seconds,
            Checks = row.Checks,
            Caveats = IsWhole ? [] : [WhatLacks(row)],
        };
    }

    internal OutlineDataset Dataset { get; }

    internal OutlineConfig Config { get; }

    /// <summary>The table that its sweep names.</summary>
    internal string? Paper { get; }

    internal JsonObject Protocol { get; }

    internal bool Pooled { get; }

    /// <summary>The same for configurations that compute the same, whatever they are called.</summary>
    internal string Model { get; }

    internal int Runs { get; }

    /// <summary>Whether every run has a score.</summary>
    internal bool IsWhole { get; }

    internal Noise Noise { get; }

    internal BoardEntry Entry { get; }

    /// <summary>
    /// A report's rows on some data. Trials, shuffled labels and held-out subjects are in none of them.
    /// </summary>
    /// <param name="outline">As the sweep was submitted.</param>
    public static IReadOnlyList<Standing> Of(SweepOutline outline, SweepReport report, string hash, string metric)
    {
        var rows = report.Rows.Where(row => row.Metric == metric).ToLookup(row => (row.Dataset, row.Config));
        return
        [
            .. from dataset in outline.Datasets
               where dataset.Hash == hash
               from config in dataset.Configs
               from row in rows[(dataset.Name, config.Name)]
               select new Standing(report, dataset, config, row, dataset.Metrics[0]),
        ];
    }

    /// <summary>Without the keys that are not set, since a later release may know more of them.</summary>
    private static JsonObject Stated(JsonObject protocol) => new(
        from key in protocol
        where key.Value is not (null or JsonArray { Count: 0 })
        orderby key.Key != "kind", key.Key
        select KeyValuePair.Create(key.Key, key.Value?.DeepClone()));

    private static string? BasisOf(ReportRow row, int seeds) => row switch
    {
        { N: 0 } => null,
        { Over: Spread.Subjects } => $"{ReportBuilder.Count(row.N, row.UnitName)}, {ReportBuilder.Count(seeds, "seed")}",
        _ when row.N > seeds => $"{ReportBuilder.Count(row.N, "run")}, {ReportBuilder.Count(seeds, "seed")}",
        _ => ReportBuilder.Count(seeds, "seed"),
    };

    private static string WhatLacks(ReportRow row) => row switch
    {
        { Failed: > 0 } => $"{ReportBuilder.Count(row.Failed, "run")} failed",
        { Pending: > 0 } => $"{ReportBuilder.Count(row.Pending, "run")} to come",
        { Source.Missing: > 0 and var missing } => $"{ReportBuilder.Count(missing, "run")} without a score",
        _ => "no score",
    };
}
