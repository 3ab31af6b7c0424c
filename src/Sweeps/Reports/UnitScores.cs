using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Statistics;
using UnitPlaces = System.Collections.Generic.Dictionary<(string? Name, long Seed), int>;

namespace SpdBench.Sweeps.Reports;

/// <summary>Two configurations' scores on one data set, unit by unit, and the test that the first is better.</summary>
/// <param name="Units">What is paired: subjects, folds or seeds.</param>
public sealed record PairedScores(string Dataset, string Units, IEnumerable<(double First, double Second)> Scores, PairedTest Test);

/// <summary>One configuration's score on each subject, fold or seed of a data set, at places that all its rivals share.</summary>
internal sealed class UnitScores
{
    private readonly string _dataset;
    private readonly UnitPlaces _places;
    private readonly int _sign;
    private readonly double? _overlap;
    private readonly string _units;

    /// <summary>NaN where it has none.</summary>
    private readonly double[] _scores;

    private UnitScores(OutlineDataset dataset, RunGroup runs, string metric, UnitPlaces places)
    {
        (_dataset, _places, _sign) = (dataset.Name, places, Metric.HigherIsBetter(metric) ? 1 : -1);
        _overlap = runs.Units > 0 ? null : Overlap(dataset.Protocol, runs);
        _units = runs.Units > 0 ? "subjects" : _overlap is null ? "seeds" : "folds";
        var most = places.Count + runs.Succeeded.Count;
        var (sums, counts) = (new double[most], new int[most]);
        foreach (var (run, score) in runs.Scored(metric))
        {
            ref var place = ref CollectionsMarshal.GetValueRefOrAddDefault(places, run.Unit is null ? (run.Fold, run.Seed) : (run.Unit, 0), out var known);
            place = known ? place : places.Count - 1;
            sums[place] += score;
            counts[place]++;
        }

        _scores = [.. Enumerable.Range(0, places.Count).Select(place => sums[place] / counts[place])];
    }

    /// <summary>For each contender, its data sets. Scores share places only on the same content under the same protocol, whatever a sweep calls the data.</summary>
    public static List<List<UnitScores>> Of(IEnumerable<Contender> contenders, string metric)
    {
        var places = new Dictionary<string, UnitPlaces>();
        UnitPlaces PlacesOf(OutlineDataset dataset)
        {
            var key = dataset.Hash + dataset.Protocol.ToJsonString();
            return places.GetValueOrDefault(key) ?? (places[key] = []);
        }

        return [.. contenders.Select(contender => contender.Results.Select(result => new UnitScores(result.Dataset, result.Runs, metric, PlacesOf(result.Dataset))).ToList())];
    }

    /// <summary>Null when the rival has no unit in common with these.</summary>
    public PairedScores? Against(List<UnitScores> rival)
    {
        var same = rival.FindAll(other => other._places == _places);
        var theirs = (same.Find(other => other._dataset == _dataset) ?? same.FirstOrDefault())?._scores ?? [];
        var gains = new List<double>(Math.Min(_scores.Length, theirs.Length));
        for (var i = 0; i < _scores.Length && i < theirs.Length; i++)
        {
            if (_sign * (_scores[i] - theirs[i]) is var gain and not double.NaN)
            {
                gains.Add(gain);
            }
        }

        var pairs = _scores.Zip(theirs).Where(pair => !double.IsNaN(pair.First - pair.Second));
        return gains.Count == 0 ? null : new(_dataset, _units, pairs, _overlap is { } overlap ? PairedTest.OfFolds(gains, overlap) : PairedTest.Of(gains));
    }

    /// <summary>The size of a test set over its training set's, where the units are splits of the same samples; else null.</summary>
    private static double? Overlap(JsonObject protocol, RunGroup runs)
    {
        double? Number(string key) => protocol[key] is { } value ? Json.Read<double>(value.ToJsonString()) : null;
        return (string?)protocol["kind"] == "holdout" && protocol["split_seed"] is null ? Number("test") / (1 - Number("test") - (Number("validation") ?? 0))
            : (Number("folds") ?? runs.Succeeded.DistinctBy(run => run.Fold).Count()) is > 1 and var folds ? 1 / (folds - 1)
            : null;
    }
}
