using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Sweeps.Comparisons;

/// <summary>
/// Pairs predictions on one test set, or on the pooled test sets of all folds. Seeds bring no new test data, so what is
/// sampled is the test set: by the coarsest parts that it has several of.
/// </summary>
internal sealed class PredictionPairing : Pairing
{
    /// <summary>The seeds whose predictions are read, of each configuration.</summary>
    private const int MaxSeeds = 30;

    /// <summary>For samples that overlap their neighbours.</summary>
    private const int Blocks = 20;

    private readonly string _metric;
    private readonly OutlineDataset _dataset;
    private readonly IReadOnlyList<SampleClusters> _clusters;

    /// <summary>Each row's fold, where folds are whole sessions, recordings or blocks of time.</summary>
    private readonly Dictionary<int, string> _folds = [];

    private readonly Dictionary<ContenderResult, List<TestPredictions>> _seeds = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<ContenderResult, PartScores?> _whole = new(ReferenceEqualityComparer.Instance);

    public PredictionPairing(IReadOnlyList<ContenderResult> results, string metric, TestEvidence evidence)
    {
        // The order of the batches is noise, and no part of a method.
        _metric = metric == "batch_accuracy" ? "accuracy" : metric;
        _dataset = results[0].Dataset;
        _clusters = evidence.Clusters.GetValueOrDefault(_dataset.Hash, []);
        var foldsAreGroups = (string?)_dataset.Protocol["kind"] is not ("kfold" or "holdout") && !_dataset.SplitFollowsSeed;
        foreach (var result in results)
        {
            var seeds = RunsRead(result).Where(seed => seed.All(run => evidence.Predictions.ContainsKey(run.Id))).ToList();
            var pooled = seeds.ConvertAll(seed => PredictionSets.Pool([.. seed.Select(run => evidence.Predictions[run.Id])]));

            // A seed that lost a fold was tested on other samples than the rest.
            var fullest = pooled.MaxBy(seed => seed.Rows.Length);
            _seeds[result] = pooled.FindAll(seed => seed.Rows.AsSpan().SequenceEqual(fullest!.Rows));
            foreach (var run in seeds.Take(foldsAreGroups ? 1 : 0).SelectMany(seed => seed))
            {
                Array.ForEach(evidence.Predictions[run.Id].Rows, row => _folds[row] = run.Fold ?? "");
            }
        }
    }

    public static IEnumerable<IGrouping<long, RunRow>> RunsRead(ContenderResult result) =>
        result.Runs.EndedSeeds().Take(MaxSeeds);

    public override PairedScores? Pair(ContenderResult first, ContenderResult second)
    {
        if (_seeds[first] is not [var ours, ..] || _seeds[second] is not [var theirs, ..])
        {
            return null;
        }

        var shared = ours.Rows.AsSpan().SequenceEqual(theirs.Rows) ? null : ours.Rows.Intersect(theirs.Rows).ToHashSet();
        if (ScoresOf(first, shared) is not { } one || ScoresOf(second, shared) is not { } other)
        {
            return null;
        }

        var sign = ScoreMetric.HigherIsBetter(_metric) ? 1 : -1;
        var test = PairedTest.OfTestSet(
            one.GainsOver(other).Select(gain => sign * gain), [one.OverSeeds, other.OverSeeds], one.Parts.AreSamples);
        return new(
            first.Dataset.Name,
            one.Parts.Name,
            [(one.Score, other.Score)],
            test with { MeanDifference = sign * (one.Score - other.Score) });
    }

    /// <param name="rows">The rows to score; null for all.</param>
    private PartScores? ScoresOf(ContenderResult result, HashSet<int>? rows)
    {
        var seeds = _seeds[result];
        if (rows is not null)
        {
            int[] kept = [.. Enumerable.Range(0, seeds[0].Rows.Length)
                .Where(sample => rows.Contains(seeds[0].Rows[sample]))
                .DistinctBy(sample => seeds[0].Rows[sample])];
            return kept.Length == 0 ? null : Score(seeds.ConvertAll(seed => seed.Select(kept)));
        }

        return _whole.TryGetValue(result, out var known) ? known : _whole[result] = Score(seeds);
    }

    private PartScores? Score(List<TestPredictions> seeds) => PartScores.Of(seeds, PartsOf(seeds[0].Rows), _metric);

    /// <summary>The parts of the test set that can be taken as independent.</summary>
    private TestParts PartsOf(int[] rows)
    {
        List<TestParts> candidates =
        [
            .. _clusters.Select(clusters => TestParts.By($"test {clusters.Name}", rows.Select(row => clusters.Numbers[row]))),
            TestParts.By("folds", rows.Select(row => _folds.GetValueOrDefault(row, ""))),
            TestParts.By(
                "blocks of test samples",
                rows.Select((_, sample) => _dataset.NeighboursRelated ? (long)sample * Blocks / rows.Length : 0)),
        ];

        // Subjects come first even where the folds are coarser, since folds of whole subjects add no dependence.
        var joined = candidates.FindAll(parts => parts.Count > 1 && parts.Count < rows.Length);
        return joined.Find(parts => parts.Name == "test subjects")
            ?? joined.MinBy(parts => parts.Count)
            ?? TestParts.By(TestParts.Samples, rows);
    }
}
