using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Sweeps.Reports;

/// <summary>One seed of one configuration, whose folds' predictions are scored together.</summary>
/// <param name="Runs">How many of its runs have succeeded, so that a retry makes another key.</param>
public readonly record struct PoolKey(string Dataset, string Config, long Seed, int Runs);

/// <summary>The runs whose predictions make one value of each of some metrics.</summary>
public sealed record Pool(PoolKey Key, IReadOnlyList<string> RunIds, IReadOnlyList<string> Metrics)
{
    /// <summary>Empty if some run's predictions were too large to keep.</summary>
    public Dictionary<string, double> Score(IReadOnlyDictionary<string, TestPredictions> predictions)
    {
        if (!RunIds.All(predictions.ContainsKey))
        {
            return [];
        }

        var all = Scores.All(PredictionSets.Pool([.. RunIds.Select(id => predictions[id])]), Key.Seed);
        return Metrics.Where(all.ContainsKey).ToDictionary(metric => metric, metric => all[metric]);
    }
}

/// <summary>
/// Decides which metrics cannot be scored fold by fold. A test set that lacks a class makes every score over classes meaningless,
/// and one whose targets hardly vary does so for R². All configurations on a data set are scored alike.
/// </summary>
public static class Pooling
{
    /// <summary>The pools that a report of these runs needs, of the seeds whose runs have all ended.</summary>
    public static IEnumerable<Pool> Of(SweepOutline outline, IReadOnlyList<RunRow> runs)
    {
        var groups = new Lazy<Dictionary<(string, string, bool), RunGroup>>(() => RunGroup.Of(runs));
        foreach (var dataset in outline.Datasets.Where(dataset => dataset.Metrics.Any(Metric.NeedsVariedTruth)))
        {
            var own = RunGroup.OfEachConfig(groups.Value, dataset);
            var metrics = dataset.Metrics.Where(metric => Applies(dataset, metric, own)).ToList();
            foreach (var (config, group) in metrics.Count == 0 ? [] : dataset.Configs.Zip(own))
            {
                foreach (var seed in group.EndedSeeds())
                {
                    yield return new(new(dataset.Name, config.Name, seed.Key, seed.Count()), [.. seed.Select(run => run.Id)], metrics);
                }
            }
        }
    }

    /// <param name="groups">The runs of each configuration on the data set.</param>
    internal static bool Applies(OutlineDataset dataset, string metric, IReadOnlyList<RunGroup> groups)
    {
        if (!Metric.NeedsVariedTruth(metric) || !groups.Any(group => group.Folds > 1))
        {
            return false;
        }

        var runs = groups.SelectMany(group => group.Succeeded);
        return dataset.Classes.Count == 0
            ? dataset.NarrowTargets || runs.Any(run => run.Traits is { HasR2: false })
            : runs.Any(run => run.Traits?.ClassesTested < dataset.Classes.Count);
    }

    internal static string Note(OutlineDataset dataset) =>
        $"{(dataset.Classes.Count == 0 ? "the targets hardly vary in some test sets" : "some test sets lack a class")}, "
        + "so each seed's held-out predictions are pooled and scored once";
}
