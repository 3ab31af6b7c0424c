using System.Text.Json.Nodes;
using SpdBench.Inputs;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Sweeps.Reports;

/// <summary>Two configurations' scores on one data set, unit by unit, and the test that the first is better.</summary>
/// <param name="Units">What is paired: subjects, folds or seeds.</param>
public sealed record PairedScores(string Dataset, string Units, IReadOnlyList<(double First, double Second)> Scores, PairedTest Test);

/// <summary>Whether one configuration is better than another, over the data sets that they share.</summary>
/// <param name="Adjusted">The p-value after Holm's correction across all ordered pairs.</param>
public sealed record Duel(IReadOnlyList<PairedScores> Datasets, double? Effect, double P, double Adjusted)
{
    public const double Level = 0.05;

    public bool Significant => Adjusted < Level;
}

/// <summary>Tests every configuration against every other.</summary>
public sealed class Contest
{
    public const int MaxContenders = 24;

    private readonly Dictionary<(int, int), Duel> _duels;

    public Contest(IReadOnlyList<Contender> contenders, string metric)
    {
        if (contenders.Count > MaxContenders)
        {
            throw new InputException($"at most {MaxContenders} configurations can be compared at once.");
        }

        (Names, MetricName) = ([.. contenders.Select(contender => contender.Name)], metric);
        var scores = contenders.Select(contender => contender.Results.Select(result => new Scored(result.Dataset, result.Runs, metric)).ToList()).ToList();
        var pairs = (from first in Enumerable.Range(0, scores.Count)
                     from second in Enumerable.Range(0, scores.Count)
                     where first != second
                     let shared = scores[first].Select(ours => Pair(ours, scores[second])).OfType<PairedScores>().ToList()
                     where shared.Count > 0
                     let tests = shared.ConvertAll(dataset => dataset.Test)
                     select (Key: (first, second), Duel: new Duel(shared, ManyTests.Effect(tests), ManyTests.Stouffer(tests), 1))).ToList();
        _duels = pairs.Zip(ManyTests.Holm(pairs.ConvertAll(pair => pair.Duel.P))).ToDictionary(each => each.First.Key, each => each.First.Duel with { Adjusted = each.Second });
    }

    public IReadOnlyList<string> Names { get; }

    public string MetricName { get; }

    /// <summary>Whether there are so few subjects or seeds that even winning on all of them would not survive the correction.</summary>
    public bool TooFewPairs => _duels.Count > 0 && _duels.Values.All(
        duel => !duel.Significant && duel.Datasets is [{ Test: { Overlap: 0, N: var pairs } }] && _duels.Count * Math.Pow(0.5, pairs) >= Duel.Level);

    /// <summary>The pair most worth a look: of those that can be paired, the two that beat the most others.</summary>
    public (int First, int Second)? Leaders
    {
        get
        {
            var wins = _duels.AggregateBy(duel => duel.Key.Item1, 0, (count, duel) => count + (duel.Value.Datasets.Sum(dataset => dataset.Test.MeanDifference) > 0 ? 1 : 0)).ToDictionary();
            return _duels.Count == 0 ? null : _duels.Keys.MaxBy(pair => (wins[pair.Item1], wins[pair.Item2]));
        }
    }

    /// <summary>Null when the two have no data, split and units in common.</summary>
    public Duel? this[int first, int second] => _duels.GetValueOrDefault((first, second));

    /// <summary>The size of a test set over its training set's, where the units are splits of the same samples; else null.</summary>
    private static double? Overlap(JsonObject protocol, int folds) => (string?)protocol["kind"] switch
    {
        "holdout" when protocol["split_seed"] is null => Number(protocol["test"]) / (1 - Number(protocol["test"]) - Number(protocol["validation"])),
        _ => folds > 1 ? 1.0 / (folds - 1) : null,
    };

    private static double Number(JsonNode? value) => value is null ? 0 : Json.Read<double>(value.ToJsonString());

    private PairedScores? Pair(Scored first, List<Scored> others)
    {
        // Scores pair only on the same content under the same protocol, whatever a sweep calls the data.
        var same = others.FindAll(other => other.Dataset.Hash == first.Dataset.Hash && JsonNode.DeepEquals(other.Dataset.Protocol, first.Dataset.Protocol));
        var second = same.Find(other => other.Dataset.Name == first.Dataset.Name) ?? same.FirstOrDefault();
        var scores = first.ByUnit.Where(unit => second?.ByUnit.ContainsKey(unit.Key) == true).Select(unit => (First: unit.Value, Second: second!.ByUnit[unit.Key])).ToList();
        var sign = Metric.HigherIsBetter(MetricName) ? 1 : -1;
        var gains = scores.Select(pair => sign * (pair.First - pair.Second));
        return scores.Count == 0 ? null
            : first.Runs.Units > 0 ? new(first.Dataset.Name, "subjects", scores, PairedTest.Of(gains))
            : Overlap(first.Dataset.Protocol, first.Folds) is { } overlap ? new(first.Dataset.Name, "folds", scores, PairedTest.OfFolds(gains, overlap))
            : new(first.Dataset.Name, "seeds", scores, PairedTest.Of(gains));
    }

    private sealed class Scored(OutlineDataset dataset, RunGroup runs, string metric)
    {
        public OutlineDataset Dataset => dataset;

        public RunGroup Runs => runs;

        public Dictionary<(string?, long), double> ByUnit { get; } = runs.MeansBy(metric, UnitOf);

        public int Folds { get; } = (int?)dataset.Protocol["folds"] ?? runs.Succeeded.DistinctBy(run => run.Fold).Count();

        private static (string?, long) UnitOf(RunRow run) => run.Unit is null ? (run.Fold, run.Seed) : (run.Unit, 0);
    }
}
