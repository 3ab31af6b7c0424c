using SpdBench.Inputs;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Sweeps.Comparisons;

/// <summary>Whether one configuration is better than another, over the data sets that they share.</summary>
/// <param name="Adjusted">The p-value after Holm's correction across all ordered pairs.</param>
public sealed record PairComparison(IReadOnlyList<PairedScores> Datasets, double? Effect, double P, double Adjusted)
{
    public const double Level = 0.05;

    public bool Significant => Adjusted < Level;

    /// <summary>The first's mean gain over the data sets, in the metric's own units.</summary>
    public double Gain => Datasets.Average(dataset => dataset.Test.MeanDifference);

    internal static PairComparison Of(List<PairedScores> datasets)
    {
        var tests = datasets.ConvertAll(dataset => dataset.Test);
        return new(datasets, ManyTests.Effect(tests), ManyTests.Stouffer(tests), 1);
    }
}

/// <summary>Tests every configuration against every other.</summary>
public sealed class Contest
{
    public const int MaxContenders = 24;

    private readonly Dictionary<(int First, int Second), PairComparison> _comparisons;
    private readonly Dictionary<string, Pairing> _pairings;
    private readonly List<string> _notes = [];

    /// <param name="evidence">What <see cref="Needs"/> asks for.</param>
    public Contest(IReadOnlyList<Contender> contenders, string metric, TestEvidence evidence)
    {
        Names = [.. contenders.Select(contender => contender.Name)];
        MetricName = metric;
        _pairings = ByData(contenders).ToDictionary(results => results[0].Key, results => Pairing.Of(results, metric, evidence));

        var comparisons = new List<((int, int) Key, PairComparison PairComparison)>();
        for (var first = 0; first < contenders.Count; first++)
        {
            for (var second = first + 1; second < contenders.Count; second++)
            {
                if (Shared(contenders[first], contenders[second]) is { Count: > 0 } shared)
                {
                    comparisons.Add(((first, second), PairComparison.Of(shared)));
                    comparisons.Add(((second, first), PairComparison.Of(shared.ConvertAll(dataset => dataset.Reversed()))));
                }
            }
        }

        var adjusted = ManyTests.Holm(comparisons.ConvertAll(pair => pair.PairComparison.P));
        _comparisons = comparisons.Zip(adjusted)
            .ToDictionary(each => each.First.Key, each => each.First.PairComparison with { Adjusted = each.Second });
        Checks = [.. contenders.SelectMany(contender => contender.Results)
            .SelectMany(result => result.Dataset.Checks)
            .Distinct()];
        _notes.AddRange(Doubts(contenders));
    }

    public IReadOnlyList<string> Names { get; }

    public string MetricName { get; }

    /// <summary>Those of the data sets that are compared.</summary>
    public IReadOnlyList<Check> Checks { get; }

    /// <summary>What a reader should know of the tests, in sentences.</summary>
    public IReadOnlyList<string> Notes => [.. _notes.Distinct()];

    /// <summary>The pair most worth a look: of those that can be paired, the two that beat the most others.</summary>
    public (int First, int Second)? Leaders
    {
        get
        {
            var wins = _comparisons.AggregateBy(
                comparison => comparison.Key.First,
                0,
                (count, comparison) => count + (comparison.Value.Gain > 0 ? 1 : 0)).ToDictionary();
            return _comparisons.Count == 0 ? null : _comparisons.Keys.MaxBy(pair => (wins[pair.First], wins[pair.Second]));
        }
    }

    /// <summary>Whether there are so few subjects that even winning on all of them would not survive the correction.</summary>
    internal bool TooFewPairs => _comparisons.Count > 0 && _comparisons.Values.All(
        comparison => !comparison.Significant
            && comparison.Datasets is [{ Test: { Overlap: 0, N: var pairs } }]
            && _comparisons.Count * Math.Pow(0.5, pairs) >= PairComparison.Level);

    /// <summary>Null when the two have no data, split and units in common.</summary>
    public PairComparison? this[int first, int second] => _comparisons.GetValueOrDefault((first, second));

    /// <summary>The runs whose predictions a contest needs, and the hashes of the data whose clusters it needs.</summary>
    public static (List<string> RunIds, List<string> Hashes) Needs(IReadOnlyList<Contender> contenders, string metric)
    {
        var results = ByData(contenders).Where(results => Pairing.NeedsPredictions(results, metric))
            .SelectMany(results => results)
            .ToList();
        var runs = results.SelectMany(PredictionPairing.RunsRead).SelectMany(seed => seed);
        return ([.. runs.Select(run => run.Id).Distinct()], [.. results.Select(result => result.Dataset.Hash).Distinct()]);
    }

    private static IEnumerable<List<ContenderResult>> ByData(IReadOnlyList<Contender> contenders) => contenders.Count <= MaxContenders
        ? contenders.SelectMany(contender => contender.Results).GroupBy(result => result.Key, (_, results) => results.ToList())
        : throw new InputException(
            $"at most {MaxContenders} configurations can be compared at once, and there are {contenders.Count}. Choose some.");

    private IEnumerable<string> Doubts(IReadOnlyList<Contender> contenders)
    {
        foreach (var contender in contenders.Where(contender => contender.Results.Any(result => result.Runs.Failed > 0)))
        {
            yield return $"Runs of {contender.Name} failed, so it is compared only where it has a result.";
        }

        var results = contenders.SelectMany(contender => contender.Results).ToList();
        foreach (var result in results.Where(result => result.Runs.TestsOnOneClass))
        {
            yield return $"On {result.Dataset.Name}, {Pooling.BelowChance}. To beat such a model is not to beat chance.";
        }

        foreach (var note in UnequalExposures(contenders))
        {
            yield return note;
        }

        if (results.Exists(result => result.Runs.Pending > 0))
        {
            yield return "Runs are still to come, so these tests may change.";
        }

        if (_comparisons.Count == 0)
        {
            yield return "Nothing can be paired. Two configurations need finished runs on the same data, under the same protocol, with the same subjects or seeds.";
        }

        if (TooFewPairs)
        {
            yield return "With so few subjects, no difference could be significant, however large. Add subjects, or choose fewer configurations.";
        }
    }

    /// <summary>
    /// Under one protocol all have the same labels, so they can differ only in the unlabelled samples.
    /// </summary>
    private static IEnumerable<string> UnequalExposures(IReadOnlyList<Contender> contenders) =>
        from contender in contenders
        from result in contender.Results
        group (contender.Name, Result: result) by result.Key into rivals
        let adapting = rivals.Where(rival => rival.Result.Saw?.Unlabelled == true).Select(rival => rival.Name).ToList()
        where adapting.Count > 0 && adapting.Count < rivals.Count()
        select $"On {rivals.First().Result.Dataset.Name}, not all saw the same of the test subject: "
            + $"{string.Join(", ", adapting)} saw unlabelled samples.";

    private static bool ShareSamples(OutlineDataset one, OutlineDataset other) =>
        one.Hash == other.Hash
            || (one.Origin is not null && one.Origin == other.Origin)
            || one.SampleMarks.Intersect(other.SampleMarks).Any();

    /// <summary>
    /// A test on each data set that both have. The same data count once, under whatever names, protocols or filters.
    /// </summary>
    private List<PairedScores> Shared(Contender first, Contender second)
    {
        var counted = new List<(OutlineDataset Dataset, PairedScores Scores)>();
        foreach (var ours in first.Results)
        {
            var dataset = ours.Dataset;
            if (second.Results.Where(theirs => theirs.Key == ours.Key).MaxBy(
                theirs => theirs.Dataset.Name == dataset.Name) is not { } theirs)
            {
                continue;
            }

            if (counted.Find(other => ShareSamples(other.Dataset, dataset)).Dataset is { } same)
            {
                _notes.Add($"{dataset.Name} has the same data as {same.Name}, wholly or in part, and is not counted again.");
            }
            else if (_pairings[ours.Key].Pair(ours, theirs) is { } scores)
            {
                counted.Add((dataset, scores));
            }
        }

        return counted.ConvertAll(each => each.Scores);
    }
}
