using System.Runtime.InteropServices;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Sweeps.Comparisons;

/// <summary>
/// Pairs scores subject by subject, or else fold by fold. Seeds that test on the same samples are averaged first.
/// </summary>
internal sealed class ScorePairing : Pairing
{
    private readonly int _sign;

    /// <summary>The size of a test set over its training set's; null where the units are subjects.</summary>
    private readonly double? _overlap;

    /// <summary>Each result's score on every unit, at places that all share; NaN where it has none.</summary>
    private readonly Dictionary<ContenderResult, double[]> _scores = new(ReferenceEqualityComparer.Instance);

    public ScorePairing(
        IReadOnlyList<ContenderResult> results, string metric, Func<ContenderResult, IReadOnlyList<Observation>> scoresOf)
    {
        var dataset = results[0].Dataset;
        var bySubject = results.Any(result => result.Runs.Units > 1);
        var bySeed = !bySubject && dataset.SplitFollowsSeed;
        _sign = ScoreMetric.HigherIsBetter(metric) ? 1 : -1;
        _overlap = bySubject ? null : Overlap(dataset, results.Max(result => result.Runs.Folds));

        var places = new Dictionary<(string? Name, long Seed), int>();
        foreach (var result in results)
        {
            var sums = new double[places.Count + result.Runs.Succeeded.Count];
            var counts = new int[sums.Length];
            foreach (var (seed, fold, unit, score) in scoresOf(result))
            {
                ref var place = ref CollectionsMarshal.GetValueRefOrAddDefault(
                    places, (bySubject ? unit : fold, bySeed ? seed : 0), out var known);
                place = known ? place : places.Count - 1;
                sums[place] += score;
                counts[place]++;
            }

            _scores[result] = [.. Enumerable.Range(0, places.Count).Select(place => sums[place] / counts[place])];
        }
    }

    public override PairedScores? Pair(ContenderResult first, ContenderResult second)
    {
        var ours = _scores[first];
        var theirs = _scores[second];
        var gains = new List<double>(Math.Min(ours.Length, theirs.Length));
        for (var i = 0; i < ours.Length && i < theirs.Length; i++)
        {
            if (_sign * (ours[i] - theirs[i]) is var gain and not double.NaN)
            {
                gains.Add(gain);
            }
        }

        if (gains.Count == 0)
        {
            return null;
        }

        var pairs = ours.Zip(theirs).Where(pair => !double.IsNaN(pair.First - pair.Second));
        return _overlap is { } overlap
            ? new(first.Dataset.Name, "folds", pairs, PairedTest.OfFolds(gains, overlap))
            : new(first.Dataset.Name, "subjects", pairs, PairedTest.Of(gains));
    }

    /// <summary>The size of a test set over its training set's.</summary>
    internal static double Overlap(OutlineDataset dataset, int folds)
    {
        double? Number(string key) => dataset.Protocol[key] is { } value ? Json.Read<double>(value.ToJsonString()) : null;
        return Number("test") is { } test
            ? test / (1 - test - (Number("validation") ?? 0))
            : 1 / Math.Max((Number("folds") ?? folds) - 1, 1);
    }
}
