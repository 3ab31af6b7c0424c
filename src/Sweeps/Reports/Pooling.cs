using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Sweeps.Reports;

/// <summary>One seed of one configuration, whose folds' predictions are scored together.</summary>
/// <param name="Runs">How many of its runs have succeeded, so that a retry makes another key.</param>
public readonly record struct PoolKey(string Dataset, string Config, long Seed, int Runs);

/// <summary>The runs whose predictions make one value of each of some metrics.</summary>
/// <param name="WithinSubjects">Whether each subject has models of their own, and so is pooled alone.</param>
public sealed record Pool(PoolKey Key, IReadOnlyList<RunRow> Runs, IReadOnlyList<string> Metrics, bool WithinSubjects)
{
    public IEnumerable<string> RunIds => Runs.Select(run => run.Id);

    /// <summary>Without the metrics that are not defined.</summary>
    public Dictionary<string, double> Score(IReadOnlyDictionary<string, TestPredictions> predictions) => (
        from metric in Metrics
        let scores = Observe(Runs, WithinSubjects, metric, predictions)
        where scores.Count > 0
        select (metric, scores.Average(each => each.Score))).ToDictionary();

    /// <summary>
    /// The score of one seed's runs together, or of each subject's. There is none if some run's predictions were too
    /// large to keep.
    /// </summary>
    internal static List<Observation> Observe(
        IEnumerable<RunRow> seed, bool withinSubjects, string metric, IReadOnlyDictionary<string, TestPredictions> predictions) =>
        !seed.All(run => predictions.ContainsKey(run.Id)) ? [] :
        [
            .. from runs in seed.GroupBy(run => withinSubjects ? run.Unit : null)
               let score = Scores.Meaningful(metric, PredictionSets.Pool([.. runs.Select(run => predictions[run.Id])]))
               where score is not null
               select new Observation(runs.First().Seed, null, runs.Key, score.Value),
        ];
}

/// <summary>
/// Decides which metrics cannot be scored fold by fold. A test set that lacks a class makes every score over classes meaningless,
/// and one whose targets hardly vary does so for R². All configurations on a data set are scored alike.
/// </summary>
public static class Pooling
{
    internal const string BelowChance = "holding out samples of one class tilts the training set to the others, so a weak model can score far below chance";

    /// <summary>The pools that a report of these runs needs, of the seeds whose runs have all ended.</summary>
    public static IEnumerable<Pool> Of(SweepOutline outline, IReadOnlyList<RunRow> runs, GroupedRuns? grouped = null)
    {
        var groups = new Lazy<Dictionary<(string, string, bool), RunGroup>>(() => grouped?.Groups ?? RunGroup.Of(runs));
        foreach (var dataset in outline.Datasets.Where(dataset => dataset.Metrics.Any(ScoreMetric.NeedsVariedTruth)))
        {
            var own = RunGroup.OfEachConfig(groups.Value, dataset);
            var metrics = dataset.Metrics.Where(metric => Applies(dataset, metric, own)).ToList();
            var shuffles = dataset.Configs.SelectMany(config => RunGroup.OfShuffles(groups.Value, dataset, config));
            var named = dataset.Configs.Select(config => config.Name).Zip(own).Concat(shuffles);
            foreach (var (config, group) in metrics.Count == 0 ? [] : named)
            {
                foreach (var seed in group.EndedSeeds())
                {
                    yield return new(
                        new(dataset.Name, config, seed.Key, seed.Count()), [.. seed], metrics, group.IsWithinSubjects);
                }
            }
        }
    }

    /// <param name="groups">The runs of each configuration on the data set.</param>
    internal static bool Applies(OutlineDataset dataset, string metric, IReadOnlyList<RunGroup> groups)
    {
        if (!ScoreMetric.NeedsVariedTruth(metric) || !groups.Any(group => group.Folds > 1))
        {
            return false;
        }

        return dataset.Classes.Count == 0
            ? dataset.NarrowTargets || groups.Any(group => group.LacksR2)
            : groups.Any(group => group.LacksAClass(dataset.Classes.Count));
    }

    internal static IEnumerable<string> Notes(OutlineDataset dataset, RunGroup runs)
    {
        var isRegression = dataset.Classes.Count == 0;
        var cause = isRegression ? "the targets hardly vary in some test sets" : "some test sets lack a class";
        yield return runs.IsWithinSubjects
            ? $"{cause}, so each subject's held-out predictions are pooled; a seed's score is the mean over the subjects who have more than one {(isRegression ? "target" : "class")}"
            : $"{cause}, so each seed's held-out predictions are pooled and scored once";
        if (runs.TestsOnOneClass)
        {
            yield return BelowChance;
        }
    }
}
