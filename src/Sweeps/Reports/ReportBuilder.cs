using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Statistics;
using PooledScores = System.Collections.Generic.IReadOnlyDictionary<SpdBench.Sweeps.Reports.PoolKey, System.Collections.Generic.Dictionary<string, double>>;

namespace SpdBench.Sweeps.Reports;

/// <summary>All that one row of a report is made from.</summary>
internal sealed record RowSource(
    OutlineDataset Dataset, OutlineConfig Config, RunGroup Runs, string Metric, RowScores Scores, bool Pooled)
{
    /// <summary>The runs that succeeded, and yet have no value of the metric.</summary>
    public int Unscored => Pooled ? 0 : Runs.Succeeded.Count - Scores.Observations.Count;

    /// <summary>The runs that should count towards the score and do not, for whatever reason.</summary>
    public int Missing => Runs.Failed + Runs.Pending + Runs.Cancelled + Unscored;
}

/// <summary>Sums up a sweep's runs, finished or not, in time linear in their number.</summary>
public static class ReportBuilder
{
    private const int MaxWarnings = 20;

    /// <param name="runs">In the sweep's own order, so that sums come out the same every time.</param>
    /// <param name="pooled">The scores of the pools that <see cref="Pooling.Of"/> asks for.</param>
    /// <param name="grouped">The same runs, with the rows of the last report that still hold.</param>
    public static SweepReport Build(
        string id,
        SweepState state,
        SweepOutline outline,
        IReadOnlyList<RunRow> runs,
        PaperTable? paper,
        PooledScores? pooled = null,
        GroupedRuns? grouped = null)
    {
        var groups = grouped?.Groups ?? RunGroup.Of(runs);
        var judge = paper is null ? null : new PaperJudge(paper, outline.Margin);
        List<ReportRow> rows = [], heldOut = [];
        List<Ranking?> rankings = [];
        List<Check> checks = [];
        List<string> warnings = outline.Paper is not null && paper is null
            ? [$"The table '{outline.Paper}' no longer exists."]
            : [];
        foreach (var dataset in outline.Datasets)
        {
            var first = rows.Count;
            var own = RunGroup.OfEachConfig(groups, dataset);
            var pooledMetrics = dataset.Metrics.Where(metric => Pooling.Applies(dataset, metric, own)).ToHashSet();
            checks.AddRange(dataset.Checks);
            foreach (var (config, group) in dataset.Configs.Zip(own))
            {
                var lost = LostFolds(dataset, config, group).ToList();
                string[] codes = [.. dataset.Checks.Concat(lost).Select(check => check.Code).Distinct()];
                checks.AddRange(lost);
                foreach (var metric in dataset.Metrics)
                {
                    var isPooled = pooledMetrics.Contains(metric);
                    RowSource SourceOf(string name, RunGroup of)
                    {
                        var scores = isPooled ? Pooled(dataset, name, of, metric, pooled) : of.Scores(metric);
                        return new(dataset, config, of, metric, scores.On(dataset), isPooled);
                    }

                    ReportRow MakeRow()
                    {
                        var source = SourceOf(config.Name, group);
                        var row = Summarise(source) with { Checks = codes, Saw = config.Saw };
                        if (dataset.Permutations is { } test)
                        {
                            var shuffles = RunGroup.OfShuffles(groups, dataset, config)
                                .Select(each => SourceOf(each.Name, each.Runs));
                            row = ChanceLevel.AddTo(row, source, test, [.. shuffles]);
                        }

                        return judge?.Judge(row, source) ?? row;
                    }

                    rows.Add(isPooled || dataset.Permutations is not null ? MakeRow() : group.Row(metric, MakeRow));
                    if (groups.TryGetValue((dataset.Name, config.Name, true), out var held))
                    {
                        var heldRow = Summarise(new(dataset, config, held, metric, held.Scores(metric), Pooled: false));
                        heldOut.Add(heldRow with { Checks = codes, Saw = config.SawOfHeldOut });
                    }
                }
            }

            rankings.Add(Ranking.Of(rows.Skip(first)));
            warnings.AddRange(dataset.Warnings.Select(warning => $"{dataset.Name}: {warning}"));
            if (judge is not null && !dataset.Generated && rows.Skip(first).All(row => row.Paper is null))
            {
                warnings.Add(judge.Mismatch(dataset));
            }
        }

        var scored = rows.Select(row => (row.Dataset, row.Config)).ToHashSet();
        var warned = groups.Values.Any(group => group.HasWarnings) ? runs.Where(run => run.Warnings.Count > 0) : [];
        warnings.AddRange(RunWarnings(warned.Where(run => scored.Contains((run.Dataset, run.Config)))));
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
            Curves = DataCurve.Of(outline, rows),
            Checks = checks,
            Warnings = warnings,
            Runs = runs,
            Groups = groups,
        };
    }

    internal static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    private static RowScores Pooled(
        OutlineDataset dataset,
        string config,
        RunGroup runs,
        string metric,
        PooledScores? pooled) => runs.PooledScores(seed =>
        pooled?.GetValueOrDefault(new(dataset.Name, config, seed.Key, seed.Count())) is { } scores
            && scores.TryGetValue(metric, out var score) ? score : null);

    private static ReportRow Summarise(RowSource source)
    {
        var runs = source.Runs;
        var values = source.Scores.Values();
        var summary = values.Length > 0 ? Summary.Of(values) : (Summary?)null;
        return new()
        {
            Dataset = source.Dataset.Name,
            Samples = source.Dataset.Samples,
            Config = source.Config.Name,
            Metric = source.Metric,
            Headline = source.Metric == source.Dataset.Metrics[0],
            Mean = summary?.Mean,
            Std = values.Length > 1 ? summary?.Std : null,
            Max = values.Length > 0 ? values.Max() : null,
            N = values.Length,
            Over = runs.Units > 0 && !source.Pooled ? Spread.Subjects : Spread.Runs,
            Pooled = source.Pooled,
            Failed = runs.Failed,
            Pending = runs.Pending,
            Seconds = runs.Succeeded.Average(run => run.Seconds),
            EpochSeconds = runs.Succeeded.Average(run => run.EpochSeconds),
            Notes = [.. Notes(source)],
            Values = values,
            Source = source,
        };
    }

    private static IEnumerable<string> Notes(RowSource source)
    {
        var runs = source.Runs;
        if (runs.Failed > 0)
        {
            var cause = runs.FirstError is { } error ? $": {error.Split('\n')[0]}" : "";
            yield return $"{Count(runs.Failed, "run")} failed and {(runs.Failed == 1 ? "is" : "are")} left out{cause}";
        }

        if (runs.Cancelled > 0)
        {
            yield return $"{Count(runs.Cancelled, "run")} cancelled";
        }

        foreach (var note in source.Pooled ? Pooling.Notes(source.Dataset, runs) : [])
        {
            yield return note;
        }

        if (source.Unscored > 0)
        {
            yield return $"{source.Metric} is not defined for {Count(source.Unscored, "run")}{(runs.Succeeded.Any(run => run.Traits?.ClassesTested == 1) ? ", whose test set has one class" : "")}";
        }
        else if (source.Pooled && runs.EndedSeeds().Count() - source.Scores.Observations.Count is > 0 and var seeds)
        {
            yield return $"{source.Metric} is not defined for {Count(seeds, "seed")}";
        }

        if (TrainingCounts.Describe(runs.Succeeded) is { } dropped)
        {
            yield return dropped;
        }

        if (source.Scores.SeedsRepeat)
        {
            yield return "every seed gave the same predictions, so the seeds count as one in verdicts and tests";
        }
    }

    /// <summary>The folds that fail are seldom like the rest, so a mean without them is of other data.</summary>
    private static IEnumerable<Check> LostFolds(OutlineDataset dataset, OutlineConfig config, RunGroup runs)
    {
        if (runs is { Failed: > 0, Folds: > 1, Succeeded.Count: > 0 })
        {
            var subjects = runs.Pending == 0 && runs.EmptyUnits > 0
                ? $", and {runs.EmptyUnits} of the {runs.Units} subjects have no score"
                : "";
            yield return new(
                Check.LostFolds,
                dataset.Name,
                config.Name,
                $"{Count(runs.Failed, "run")} failed{subjects}. The score is only of the folds that are left.");
        }
    }

    private static IEnumerable<string> RunWarnings(IEnumerable<RunRow> runs) => runs
        .SelectMany(run => run.Warnings.Select(warning => (run.Dataset, run.Config, Text: warning)))
        .CountBy(warning => warning)
        .OrderByDescending(warning => warning.Value)
        .Take(MaxWarnings)
        .Select(warning => $"{warning.Key.Dataset}, {warning.Key.Config} ({Count(warning.Value, "run")}): {warning.Key.Text}");
}
