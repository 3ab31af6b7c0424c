using SpdBench.Exports.Drawing;
using SpdBench.Sweeps.Comparisons;
using SpdBench.Sweeps.Metrics;

namespace SpdBench.Exports.Plots;

/// <summary>One configuration against another.</summary>
public static class PairPlots
{
    private const int MaxPoints = 1000;
    private const int MaxDatasets = 40;

    public static Plot Paired(PairComparison comparison, string first, string second, string metric)
    {
        var scale = ScoreMetric.Scale(metric);
        string Score(double shown) => ScoreMetric.Format(metric, shown / scale);
        var datasets = comparison.Datasets.Take(MaxDatasets).ToList();
        var points = datasets.ConvertAll(dataset => Thinning.Evenly([.. dataset.Scores], MaxPoints / datasets.Count)
            .Select(pair => (X: pair.Second * scale, Y: pair.First * scale))
            .ToList());
        var axis = Axis.Covering(
            second, points.SelectMany(each => each).SelectMany(point => new[] { point.X, point.Y }));
        var chart = new Chart(
            $"Paired scores: {ScoreMetric.Label(metric)}", axis, axis with { Label = first }, height: 340);
        chart.Reference(axis.Min, axis.Min, axis.Max, axis.Max);
        foreach (var (i, dataset) in points.Index())
        {
            var style = chart.Begin(i);
            foreach (var (x, y) in dataset)
            {
                var mark = style.Mark(chart.Canvas, chart.X(x), chart.Y(y), 4, 0.65);
                Canvas.Explain(mark, $"{first} {Score(y)}, {second} {Score(x)}");
            }
        }

        chart.Legend(datasets.Select(dataset => $"{dataset.Dataset} ({dataset.Test.N} {dataset.Units})"));
        return new(
            "paired",
            chart.Title,
            $"{(ScoreMetric.HigherIsBetter(metric) ? "Above" : "Below")} the diagonal, {first} is better than {second}.",
            chart.Canvas);
    }

    public static Plot MetaAnalysis(PairComparison comparison, string first, string second)
    {
        var rows = comparison.Datasets.Take(MaxDatasets)
            .Select(dataset => (Name: dataset.Dataset, dataset.Test.Effect, Half: HalfWidth(dataset)))
            .ToList();
        var reach = rows.Max(row => Math.Abs(row.Effect ?? 0) + (row.Half ?? 0)) + 0.1;
        var chart = new Chart(
            "Meta-analysis",
            Axis.Covering("Effect size d (standard deviations, not points)", [-reach, reach]),
            [.. rows.Select(row => row.Name), "Combined"],
            Math.Max(30, 200.0 / (rows.Count + 1)));
        chart.Reference(0, -0.5, 0, rows.Count + 0.5);
        foreach (var (i, (name, effect, half)) in rows.Append(("Combined", comparison.Effect, null)).Index())
        {
            if (effect is { } value)
            {
                var mark = chart.ErrorBar(value, half, chart.Y(i), i < rows.Count ? Style.Ours : Style.Paper);
                Canvas.Explain(mark, $"{name}: d = {value:0.00}{(half is null ? "" : $" ± {half:0.00}")}");
            }
        }

        return new(
            "meta-analysis",
            chart.Title,
            $"Right of zero, {first} is better than {second}. Bars are approximate 95% intervals; data sets are combined with weights √n.",
            chart.Canvas);
    }

    private static double? HalfWidth(PairedScores dataset) => dataset.Test is { N: > 1, Effect: { } effect } test
        ? 1.96 * Math.Sqrt((1.0 / test.N) + test.Overlap + (effect * effect / (2 * test.N)))
        : null;
}
