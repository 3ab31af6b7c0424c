using SpdBench.Datasets.Splits;
using SpdBench.Inputs;
using SpdBench.Planning.Searches;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Planning.Expansion;

/// <summary>Gives each configuration a run for every seed and fold.</summary>
internal static class RunExpansion
{
    /// <summary>
    /// Seed by seed, so that every cell of the table has a value early, and a sweep cut short is still balanced.
    /// </summary>
    public static List<PlannedRun> Expand(
        IReadOnlyList<DatasetPlan> datasets,
        IReadOnlyList<long> seeds,
        SearchExpansion searches,
        Place? place,
        CancellationToken cancellation)
    {
        var shuffles = datasets.Max(dataset => dataset.Shuffles?.Test.Shuffles) ?? 0;
        var repeats = (double)seeds.Count * (1 + shuffles);
        SweepLimits.Check(
            datasets.Sum(dataset => (double)dataset.FirstFolds.Count * dataset.Jobs.Count) * repeats,
            SweepLimits.Runs,
            "runs",
            place);
        foreach (var dataset in datasets)
        {
            var rows = dataset.FirstFolds.Sum(
                fold => (double)fold.Train.Length + fold.Validation.Length + fold.Test.Length) * repeats;
            SweepLimits.Check(rows, SweepLimits.SplitRows, $"samples over all the folds and seeds of '{dataset.Name}'", place);
        }

        var runs = new List<PlannedRun>();
        foreach (var seed in seeds)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var dataset in datasets)
            {
                foreach (var fold in dataset.Split(seed))
                {
                    runs.AddRange(RunsOf(dataset, fold, seed, searches));
                }
            }
        }

        searches.CheckRuns(runs.Count, place);

        // The true scores come first, and then chance, shuffle by shuffle.
        CheckShuffles(datasets, place);
        foreach (var number in Enumerable.Range(1, shuffles))
        {
            cancellation.ThrowIfCancellationRequested();
            runs.AddRange(datasets.SelectMany(dataset => dataset.Shuffles!.Of(dataset, number, seeds)));
        }

        return runs;
    }

    private static void CheckShuffles(IReadOnlyList<DatasetPlan> datasets, Place? place)
    {
        var bytes = datasets.Sum(dataset => dataset.Shuffles?.BytesOf(dataset.Jobs) ?? 0);
        SweepLimits.Check(
            bytes, SweepLimits.ConfigurationBytes, "bytes of configurations over all its shuffles", place);
        foreach (var dataset in datasets)
        {
            var names = dataset.Jobs.Select(job => job.Config.Name).ToHashSet();
            var needed = names.SelectMany(name => dataset.Shuffles?.Test.NamesOf(name) ?? []);
            if (needed.FirstOrDefault(names.Contains) is { } taken)
            {
                throw new InputException(
                    $"the name '{taken}' is needed for the permutation test. Choose another.", place);
            }
        }
    }

    private static IEnumerable<PlannedRun> RunsOf(DatasetPlan dataset, Fold fold, long seed, SearchExpansion searches)
    {
        var split = Identity.OfSplit(fold.Train, fold.Validation, fold.Test);
        var tuning = dataset.TuningOf(fold);
        PlannedRun RunOf(ConfigJob job) => new(
            Identity.OfRun(tuning.Mark(job.Model, job), split, seed),
            job.Job,
            dataset.Name,
            job.Config.Name,
            dataset.Metrics[0],
            seed,
            fold.Name,
            fold.Unit,
            fold.HeldOut);
        return dataset.Jobs.Select(job => searches.Apply(RunOf(job), dataset, job, fold, split));
    }
}
