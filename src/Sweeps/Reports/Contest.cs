using SpdBench.Inputs;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Sweeps.Reports;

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
        var scores = UnitScores.Of(contenders, metric);
        var pairs = (from first in Enumerable.Range(0, scores.Count)
                     from second in Enumerable.Range(0, scores.Count)
                     where first != second
                     let shared = scores[first].Select(ours => ours.Against(scores[second])).OfType<PairedScores>().ToList()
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
}
