using SpdBench.Exports.Drawing;
using SpdBench.Exports.Tables;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Reports;

namespace SpdBench.Exports.Plots;

/// <summary>Scores against the amount of training data.</summary>
public static class DataCurvePlot
{
    /// <summary>With more lines, their bands would hide one another.</summary>
    private const int MaxBands = 4;

    /// <summary>Null until there is a score to show.</summary>
    public static Plot? Of(CurveTable table)
    {
        var scale = ScoreMetric.Scale(table.MetricName);
        var scored = table.Curves.Where(curve => curve.Points.Any(point => point.Mean is not null)).ToList();
        var curves = scored.Take(ScorePlots.MaxMethods).ToList();
        if (curves.Count == 0)
        {
            return null;
        }

        var hasBands = curves.Count <= MaxBands;
        List<(double X, double Y)> Edge(DataCurve curve, int side) =>
        [
            .. from point in curve.Points
               where point.Mean is not null
               let offset = hasBands ? side * (point.Std ?? 0) : 0
               select (table.Scale * point.Amount, scale * (point.Mean!.Value + offset)),
        ];
        List<(double X, double Y)> Band(DataCurve curve) =>
            [.. Edge(curve, 1), .. Edge(curve, -1).AsEnumerable().Reverse()];

        var chart = new Chart(
            $"{table.Dataset}: scores against the amount of data",
            Axis.Covering(
                char.ToUpperInvariant(table.Quantity[0]) + table.Quantity[1..],
                table.Amounts.Select(amount => table.Scale * amount)),
            Axis.Covering(ScoreMetric.Label(table.MetricName), curves.SelectMany(Band).Select(point => point.Y)));
        foreach (var (index, curve) in hasBands ? curves.Index() : [])
        {
            chart.Canvas.Area(chart.Map(Band(curve)), chart.Begin(index).Colour, 0.1);
        }

        foreach (var (index, curve) in curves.Index())
        {
            var style = chart.Begin(index);
            chart.Canvas.Curve(chart.Map(Edge(curve, 0)), style.Colour, 1.8, dashes: style.Dashes);
            foreach (var (point, (x, y)) in curve.Points.Where(point => point.Mean is not null).Zip(Edge(curve, 0)))
            {
                var score = ScoreMetric.Format(table.MetricName, point.Mean, point.Std);
                Canvas.Explain(
                    style.Mark(chart.Canvas, chart.X(x), chart.Y(y), 4), $"{curve.Config} at {x:G6}: {score}");
            }
        }

        chart.Legend(curves.Select(curve => curve.Config));
        var band = hasBands ? ", with a band of ± one standard deviation" : "";
        var omitted = scored.Count > curves.Count ? $" The first {curves.Count} of {scored.Count} methods." : "";
        return new Plot("data-curve", chart.Title, $"Mean over {table.Spread}{band}.{omitted}", chart.Canvas)
            .WithNotes(table.Notes())
            .WithWarnings([.. table.Warnings()]);
    }
}
