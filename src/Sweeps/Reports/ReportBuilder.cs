using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Sweeps.Reports;

/// <summary>Sums up a sweep's runs, finished or not, in time linear in their number.</summary>
public static class ReportBuilder
{
    private const int MostWarnings = 20;

    /// <param name="runs">In the sweep's own order, so that sums come out the same every time.</param>
    public static SweepReport Build(string id, SweepState state, SweepOutline outline, IReadOnlyList<RunRow> runs, PaperTable? paper)
    {
        var groups = RunGroup.Of(runs);
        var judge = paper is null ? null : new PaperJudge(paper, outline.Margin ?? paper.Margin ?? Verdicts.DefaultMargin);
        List<ReportRow> rows = [], heldOut = [];
        List<Ranking?> rankings = [];
        List<string> warnings = outline.Paper is not null && paper is null ? [$"The table '{outline.Paper}' no longer exists."] : [];
        foreach (var dataset in outline.Datasets)
        {
            var first = rows.Count;
            foreach (var config in dataset.Configs)
            {
                var group = groups.GetValueOrDefault((dataset.Name, config.Name, false)) ?? new();
                rows.AddRange(Summarise(dataset, config, group).Select(row => judge?.Judge(row, group, dataset, config) ?? row));
                heldOut.AddRange(groups.TryGetValue((dataset.Name, config.Name, true), out var held) ? Summarise(dataset, config, held) : []);
            }

            rankings.Add(Ranking.Of(rows.Skip(first)));
            warnings.AddRange(dataset.Warnings.Select(warning => $"{dataset.Name}: {warning}"));
            if (judge is not null && !dataset.Generated && rows.Skip(first).All(row => row.Paper is null))
            {
                warnings.Add(judge.Mismatch(dataset));
            }
        }

        warnings.AddRange(RunWarnings(runs));
        return new()
        {
            Id = id,
            Name = outline.Name,
            State = state,
            Paper = paper?.Id,
            PaperTitle = paper?.Title,
            Rows = rows,
            HeldOut = heldOut,
            PublishedOnly = judge is null ? [] : [.. outline.Datasets.SelectMany(judge.PublishedOnly)],
            Rankings = [.. rankings.OfType<Ranking>()],
            Warnings = warnings,
            Runs = runs,
        };
    }

    private static IEnumerable<ReportRow> Summarise(OutlineDataset dataset, OutlineConfig config, RunGroup runs)
    {
        var (seconds, epochSeconds) = (runs.Succeeded.Average(run => run.Seconds), runs.Succeeded.Average(run => run.EpochSeconds));
        foreach (var metric in dataset.Metrics)
        {
            var values = runs.Values(metric);
            var summary = values.Length > 0 ? Summary.Of(values) : (Summary?)null;
            yield return new()
            {
                Dataset = dataset.Name,
                Samples = dataset.Samples,
                Config = config.Name,
                Metric = metric,
                Headline = metric == dataset.Metrics[0],
                Mean = summary?.Mean,
                Std = values.Length > 1 ? summary?.Std : null,
                Max = values.Length > 0 ? values.Max() : null,
                N = values.Length,
                Over = runs.Units > 0 ? Spread.Subjects : Spread.Runs,
                Failed = runs.Failed,
                Pending = runs.Pending,
                Seconds = seconds,
                EpochSeconds = epochSeconds,
                Notes = [.. Notes(runs, metric, values.Length)],
                Values = values,
            };
        }
    }

    private static IEnumerable<string> Notes(RunGroup runs, string metric, int values)
    {
        if (runs.Failed > 0)
        {
            yield return $"{Runs(runs.Failed)} failed and {(runs.Failed == 1 ? "is" : "are")} left out{(runs.FirstError is { } error ? $": {error.Split('\n')[0]}" : "")}";
        }

        if (runs.Cancelled > 0)
        {
            yield return $"{Runs(runs.Cancelled)} cancelled";
        }

        if ((runs.Units > 0 ? runs.Unscored(metric) : runs.Succeeded.Count - values) is > 0 and var unscored)
        {
            yield return $"{metric} is not defined for {Runs(unscored)}";
        }
    }

    private static IEnumerable<string> RunWarnings(IReadOnlyList<RunRow> runs) => runs
        .Where(run => run.Warnings.Count > 0)
        .SelectMany(run => run.Warnings.Select(warning => (run.Dataset, run.Config, Text: warning)))
        .CountBy(warning => warning)
        .OrderByDescending(warning => warning.Value)
        .Take(MostWarnings)
        .Select(warning => $"{warning.Key.Dataset}, {warning.Key.Config} ({Runs(warning.Value)}): {warning.Key.Text}");

    private static string Runs(int count) => count == 1 ? "1 run" : $"{count} runs";
}
