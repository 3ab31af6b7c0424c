using System.Text.Json.Nodes;
using SpdBench.Exports.Drawing;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Exports.Plots;

/// <summary>A search's validation scores. Each budget is a series, since scores compare only within one.</summary>
public static class SearchPlots
{
    private const string Ringed = "The best trial is ringed.";

    /// <summary>
    /// The scores in the order of the trials, and then against each parameter; none before the first score.
    /// </summary>
    /// <param name="link">From a run's id to its address.</param>
    public static IEnumerable<Plot> Of(SearchReport search, Func<string, string>? link = null)
    {
        var scale = ScoreMetric.Scale(search.Metric);
        var scores = (
            from trial in search.Trials
            from rung in trial.Rungs.Index()
            where rung.Item.Score is not null
            let address = rung.Item.Runs is [var run, ..] ? link?.Invoke(run) : null
            select new Score(trial, rung.Index, rung.Item.Budget, rung.Item.Score!.Value * scale, address)).ToList();
        if (scores.Count == 0)
        {
            return [];
        }

        var axis = Axis.Covering(
            $"Validation: {ScoreMetric.Label(search.Metric)}", scores.Select(score => score.Value));
        var parameters = search.Settings["space"]!.AsObject().Select(entry => entry.Value is JsonArray choices
            ? AgainstChoices(search, scores, axis, entry.Key, choices)
            : AgainstRange(search, scores, axis, entry.Key, entry.Value!.AsObject()));
        return [History(search, scores, axis), .. parameters];
    }

    private static Plot History(SearchReport search, List<Score> scores, Axis axis)
    {
        var numbers = Axis.Covering("Trial", [1, Math.Max(2, search.Trials.Count)]);
        var whole = numbers.Ticks.Where(tick => tick >= 1 && Math.Abs(tick - Math.Round(tick)) < 1e-9);
        var chart = new Chart("Best so far", numbers with { Ticks = [.. whole] }, axis);
        foreach (var rung in scores.GroupBy(score => score.Rung))
        {
            chart.Canvas.Curve(
                chart.Map(BestSoFar(search, [.. rung])), chart.Begin(rung.Key).Colour, 1.6, opacity: 0.7);
        }

        Mark(chart, search, scores, score => (chart.X(score.Trial.Number), chart.Y(score.Value)));
        return new(
            "search-history", chart.Title, $"Each score, and as a line the best up to it. {Ringed}", chart.Canvas);
    }

    /// <summary>The corners of a staircase.</summary>
    private static IEnumerable<(double X, double Y)> BestSoFar(SearchReport search, List<Score> scores)
    {
        var best = scores[0].Value;
        foreach (var score in scores)
        {
            yield return (score.Trial.Number, best);
            best = ScoreMetric.HigherIsBetter(search.Metric)
                ? Math.Max(best, score.Value)
                : Math.Min(best, score.Value);
            yield return (score.Trial.Number, best);
        }

        yield return (search.Trials.Count, best);
    }

    private static Plot AgainstRange(SearchReport search, List<Score> scores, Axis axis, string key, JsonObject range)
    {
        var (kind, written) = range.Single();
        double[] ends = [.. written!.AsArray().Select(end => (double)end!)];
        var label = Canvas.Shorten(key, 56);
        var isLogarithmic = kind.StartsWith("log", StringComparison.Ordinal) && ends[1] >= 10 * ends[0];
        var values = isLogarithmic ? Axis.OfMagnitudes(label, ends) : Axis.Covering(label, ends);
        var every = (values.Ticks.Count + 7) / 8;
        var chart = new Chart(
            key, values with { Ticks = [.. values.Ticks.Where((_, index) => index % every == 0)] }, axis);
        Mark(chart, search, scores, score => (chart.X((double)score.Trial.Parameters[key]!), chart.Y(score.Value)));
        return Against(key, chart);
    }

    private static Plot AgainstChoices(
        SearchReport search, List<Score> scores, Axis axis, string key, JsonArray choices)
    {
        var rows = choices.Index().ToDictionary(choice => choice.Item?.ToJsonString() ?? "", choice => choice.Index);
        var chart = new Chart(key, axis, [.. choices.Select(Trial.Show)], Math.Max(22, 270.0 / choices.Count));
        Mark(chart, search, scores, score =>
        {
            // Marks are spread over their row by the trial's number, so that equal scores stay apart.
            var offset = 0.6 * (((score.Trial.Number * 0.618) % 1) - 0.5);
            return (chart.X(score.Value), chart.Y(rows[score.Trial.Parameters[key]?.ToJsonString() ?? ""] + offset));
        });
        return Against(key, chart);
    }

    private static Plot Against(string key, Chart chart) => new(
        $"search-{Plot.Slug(key)}",
        chart.Title,
        $"Score against {key}, while the others vary too. {Ringed}",
        chart.Canvas);

    private static void Mark(
        Chart chart, SearchReport search, List<Score> scores, Func<Score, (double X, double Y)> place)
    {
        foreach (var score in scores.OrderBy(score => score.Rung))
        {
            var (x, y) = place(score);
            var value = ScoreMetric.Format(search.Metric, score.Value / ScoreMetric.Scale(search.Metric));
            var settings = score.Trial.Parameters.Select(entry => $"{entry.Key} = {Trial.Show(entry.Value)}");
            Canvas.Explain(
                chart.Begin(score.Rung).Mark(chart.Canvas, x, y, 4, 0.7),
                $"Trial {score.Trial.Number}: {value} on validation samples, with {string.Join(", ", settings)}",
                score.Address);
        }

        if (scores.FindLast(score => score.Trial.Number == search.BestTrial) is { } best)
        {
            var (x, y) = place(best);
            var ring = Enumerable.Range(0, 25).Select(step => Math.SinCos(step * Math.PI / 12));
            chart.Canvas.Curve(ring.Select(angle => (x + (9 * angle.Cos), y + (9 * angle.Sin))), Canvas.Ink, 1.5);
        }

        if (search.Settings["halving"]?["resource"] is { } resource)
        {
            var rungs = scores.DistinctBy(score => score.Rung).OrderBy(score => score.Rung);
            var name = resource.ToString().Split('.')[^1];
            chart.Legend(rungs.Select(score => ($"{name}: {score.Budget}", score.Rung, Style.Of(score.Rung))));
        }
    }

    private sealed record Score(Trial Trial, int Rung, int? Budget, double Value, string? Address);
}
