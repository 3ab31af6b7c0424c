using System.Text.Json.Nodes;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Planning.Searches;

/// <summary>Takes in the results that have come, and starts every trial and promotion that they settle.</summary>
internal sealed class SearchRound
{
    /// <summary>Means that agree to so many digits are a tie, which the earlier trial wins, and not rounding.</summary>
    private const string TieFormat = "E11";

    private readonly PlannedSearch _search;
    private readonly SearchSettings _settings;
    private readonly CandidateRuns _candidates;
    private readonly List<Trial> _trials;
    private readonly List<TrialRun> _started = [];

    public SearchRound(PlannedSearch search, SearchReport before, IReadOnlyDictionary<string, TrialResult> ended)
    {
        _search = search;
        _settings = SearchSettings.Parse(Node.FromJson(search.Start.Settings));
        _candidates = new CandidateRuns(search, _settings);
        _trials = [.. before.Trials.Select(trial =>
            trial with { Rungs = [.. trial.Rungs.Select(rung => Scored(rung, ended))] })];
    }

    private int TopRung => Math.Max(0, _search.Budgets.Count - 1);

    public SearchStep Take()
    {
        Propose();
        var waiting = new HashSet<int>();
        for (var rung = 0; rung < TopRung; rung++)
        {
            waiting.UnionWith(Promote(rung));
        }

        // If all that were promoted furthest have failed, the best of the rung below wins.
        var best = _trials.Where(trial => trial.Score is not null)
            .OrderByDescending(trial => trial.Budget)
            .ThenByDescending(trial => Merit(trial.Score))
            .FirstOrDefault();
        var finished = _trials.Count == _settings.TrialCount && _trials.TrueForAll(trial => trial.Rungs[^1].HasEnded);
        var spent = _trials.Where(trial => !waiting.Contains(trial.Number))
            .SelectMany(trial => trial.Rungs.Where(rung => rung.HasEnded).SelectMany(rung => rung.Runs));
        var report = _search.Start with { Trials = _trials, BestTrial = best?.Number, Finished = finished };
        return new(report, _started, spent.ToHashSet()) { Decision = finished ? Decide(best) : null };
    }

    private TrialRung Scored(TrialRung rung, IReadOnlyDictionary<string, TrialResult> ended)
    {
        if (rung.HasEnded || !rung.Runs.All(ended.ContainsKey))
        {
            return rung;
        }

        var results = rung.Runs.Select(run => ended[run]).ToList();
        if (results.Find(result => result.Error is not null) is { } failed)
        {
            return rung with { Error = failed.Error };
        }

        var metric = _search.Start.Metric;
        if (_search.Start.Pooled && results.Exists(result => result.Predictions is null))
        {
            return rung with { Error = $"its predictions were too large to keep, and {metric} needs them pooled." };
        }

        var score = _search.Start.Pooled
            ? PooledScore(metric, results.ConvertAll(result => result.Predictions!))
            : results.Average(result => result.Score);
        return score is null
            ? rung with { Error = $"{metric} is not defined for its validation predictions." }
            : rung with { Score = score };
    }

    /// <summary>Pooled decision values would rank the folds' intercepts, so they are the last resort.</summary>
    private static double? PooledScore(string metric, List<TestPredictions> folds)
    {
        var pooled = PredictionSets.Pool(folds);
        var needsDecisions = ScoreMetric.NeedsScores(metric) && pooled.Probabilities is null;
        var apart = needsDecisions ? folds.Average(fold => Scores.One(metric, fold)) : null;
        return apart ?? Scores.One(metric, pooled);
    }

    /// <summary>A score turned so that higher is better; −∞ for none.</summary>
    private double Merit(double? score)
    {
        if (score is not { } value)
        {
            return double.NegativeInfinity;
        }

        var culture = System.Globalization.CultureInfo.InvariantCulture;
        var rounded = double.Parse(value.ToString(TieFormat, culture), culture);
        return ScoreMetric.HigherIsBetter(_search.Start.Metric) ? rounded : -rounded;
    }

    /// <summary>The sampler learns from the first rung, the only one that every candidate has.</summary>
    private void Propose()
    {
        var sampler = new Sampler(_settings);
        var points = _trials.ConvertAll(trial => _settings.Space.PointOf(trial.Parameters));
        while (_trials.Count < _settings.TrialCount)
        {
            var known = _trials.Take(sampler.ScoresNeededFor(_trials.Count)).Select(trial => trial.Rungs[0]).ToList();
            if (!known.TrueForAll(rung => rung.HasEnded))
            {
                return;
            }

            points.Add(sampler.Next(points, known.ConvertAll(rung => Merit(rung.Score))));
            var parameters = (JsonObject)_settings.Space.ValuesAt(points[^1]).ToJson();
            _trials.Add(Start(new Trial(_trials.Count + 1, parameters, [])));
        }
    }

    /// <summary>
    /// Promotes each trial that keeps its place even if all the scores still to come on its rung are better. That fills
    /// the slots early, and yet ends with the promotions that waiting for the whole rung would give.
    /// </summary>
    /// <returns>The numbers of the trials that may yet be promoted.</returns>
    private List<int> Promote(int rung)
    {
        var ended = _trials.FindAll(trial => trial.Rungs.Count > rung && trial.Rungs[rung].HasEnded);
        var toCome = IsComplete(rung) ? 0 : _settings.PlacesOn(rung) - ended.Count;
        var places = _settings.PlacesOn(rung + 1);
        var leaders = ended.Where(trial => trial.Rungs[rung].Score is not null)
            .OrderByDescending(trial => Merit(trial.Rungs[rung].Score))
            .Take(places)
            .ToList();
        var certain = Math.Max(0, places - toCome);
        foreach (var trial in leaders.Take(certain).Where(trial => trial.Rungs.Count == rung + 1))
        {
            _trials[trial.Number - 1] = Start(trial);
        }

        return [.. leaders.Skip(certain).Select(trial => trial.Number)];
    }

    /// <summary>Whether every trial that will ever reach this rung has ended on it.</summary>
    private bool IsComplete(int rung) => _trials.Count == _settings.TrialCount
        && _trials.TrueForAll(trial => trial.Rungs.Take(rung + 1).All(earlier => earlier.HasEnded));

    /// <summary>The trial with its next rung.</summary>
    private Trial Start(Trial trial)
    {
        int? budget = _search.Budgets.Count == 0 ? null : _search.Budgets[trial.Rungs.Count];
        try
        {
            var runs = _candidates.OfTrial(trial, budget);
            var before = _search.Continues && trial.Rungs.Count > 0 ? trial.Rungs[^1].Runs : null;
            _started.AddRange(runs.Select((run, fold) => new TrialRun(run, trial.Number, before?[fold])));
            return trial with { Rungs = [.. trial.Rungs, new TrialRung(budget, runs.ConvertAll(run => run.Id))] };
        }
        catch (InputException error)
        {
            // Values that are each valid may not go together.
            return trial with { Rungs = [.. trial.Rungs, new TrialRung(budget, []) { Error = error.Problem }] };
        }
    }

    private SearchDecision Decide(Trial? best)
    {
        if (best is null)
        {
            return _candidates.Refusal(
                $"Every candidate of the search failed. The first, {_trials[0].Text}: {_trials[0].Error}");
        }

        try
        {
            return new SearchDecision(_candidates.OfWinner(best));
        }
        catch (InputException error)
        {
            return _candidates.Refusal($"The winner of the search, {best.Text}, cannot be trained: {error.Problem}");
        }
    }
}
