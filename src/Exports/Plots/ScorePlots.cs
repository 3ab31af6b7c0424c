using SpdBench.Exports.Drawing;
using SpdBench.Exports.Tables;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Reports;

namespace SpdBench.Exports.Plots;

/// <summary>Plots of a table's scores. Each is null until there is a score to show.</summary>
public static class ScorePlots
{
    internal const int MaxMethods = 24;

    private const int MaxDots = 150;

    /// <summary>Ours against the paper's, with error bars and each value as a dot.</summary>
    public static Plot? Comparison(ResultTable table, RunLinks? links = null)
    {
        var (rows, omitted) = Shown(table);
        if (rows.Count == 0)
        {
            return null;
        }

        var scale = ScoreMetric.Scale(table.MetricName);
        var withPaper = rows.Exists(row => row.Paper is not null);
        var extremes = rows.SelectMany(row => new[] { row.Mean - row.Std, row.Mean + row.Std, row.Mean, row.Paper?.Mean, row.Paper?.Mean - row.Paper?.Std, row.Paper?.Mean + row.Paper?.Std }
            .OfType<double>().Concat([row.Values.Min(), row.Values.Max()]));
        var axis = Axis.Covering(ScoreMetric.Label(table.MetricName), extremes.Select(value => value * scale));
        var chart = new Chart(
            $"{table.Dataset}: {(withPaper ? "ours against the paper" : "scores")}",
            axis,
            rows.ConvertAll(row => row.Config),
            Math.Max(withPaper ? 38 : 28, Math.Min(90, 270.0 / rows.Count)));
        foreach (var (i, row) in rows.Index())
        {
            var y = chart.Y(i) - (withPaper ? 7 : 0);
            chart.Begin(0);
            foreach (var (k, point) in Dots(row).Index())
            {
                // The golden ratio scatters the dots evenly, and in the same way every time.
                var offset = 14 * ((k * 0.618 % 1) - 0.5);
                Canvas.Explain(
                    chart.Canvas.Dot(chart.X(point.Value * scale), y + offset, 2.6, Style.Ours.Colour, 0.5),
                    $"{row.Config}, {point.Text}: {ScoreMetric.Format(row.Metric, point.Value)}",
                    links?.Invoke(row.Config, point));
            }

            var mean = chart.ErrorBar(row.Mean!.Value * scale, row.Std * scale, y, Style.Ours);
            Canvas.Explain(mean, Describe(row), links?.Invoke(row.Config, row.N == 1 ? row.Points().First() : null));
            if (row.Paper is { } paper)
            {
                var figure = ScoreMetric.Format(row.Metric, paper.Mean, paper.Std, paper.StandardError);
                Canvas.Explain(
                    chart.ErrorBar(paper.Mean * scale, paper.Std * scale, y + 16, chart.Begin(1)),
                    $"{row.Config} in the paper: {figure}");
            }
        }

        if (withPaper)
        {
            chart.Legend(["Ours", "Paper"]);
        }

        var dots = rows.Exists(row => row.N > MaxDots) ? $"{MaxDots} quantiles of the " : "single ";
        return new(
            "comparison",
            chart.Title,
            $"Mean ± standard deviation; the small dots are {dots}{table.CountHeading.ToLowerInvariant()}.{omitted}",
            chart.Canvas);
    }

    /// <summary>What each method's score costs.</summary>
    public static Plot? Time(ResultTable table, RunLinks? links = null)
    {
        var (rows, omitted) = Shown(table);
        rows.RemoveAll(row => table.Seconds(row) is null);
        if (rows.Count == 0)
        {
            return null;
        }

        var scale = ScoreMetric.Scale(table.MetricName);
        var bars = rows.ConvertAll(
            row => (X: table.Seconds(row)!.Value, Y: row.Mean!.Value * scale, Half: (row.Std ?? 0) * scale));
        var chart = new Chart(
            $"{table.Dataset}: {ScoreMetric.Title(table.MetricName)} against time",
            Axis.OfMagnitudes(table.TimesEpochs ? "Seconds per epoch" : "Seconds per run", bars.ConvertAll(bar => bar.X)),
            Axis.Covering(
                ScoreMetric.Label(table.MetricName), bars.SelectMany(bar => new[] { bar.Y - bar.Half, bar.Y + bar.Half })));
        foreach (var (i, (x, y, half)) in bars.Index())
        {
            var style = chart.Begin(i);
            chart.Canvas.Curve(chart.Map([(x, y - half), (x, y + half)]), style.Colour, 1.5);
            Canvas.Explain(
                style.Mark(chart.Canvas, chart.X(x), chart.Y(y), 5.5),
                $"{Describe(rows[i])} in {Durations.Format(x)}",
                links?.Invoke(rows[i].Config, null));
        }

        chart.Legend(rows.Select(row => row.Config));
        return new("time", chart.Title, $"Mean ± standard deviation, against mean time.{omitted}", chart.Canvas);
    }

    /// <summary>The rows that have a score, in their order; of a long table, the best.</summary>
    internal static (List<ReportRow> Rows, string Omitted) Shown(ResultTable table)
    {
        var scored = table.Rows.Where(row => row.Mean is not null).Index().ToList();
        var best = scored.OrderBy(row => ScoreMetric.HigherIsBetter(table.MetricName) ? -row.Item.Mean : row.Item.Mean)
            .Take(MaxMethods);
        return (
            [.. best.OrderBy(row => row.Index).Select(row => row.Item)],
            scored.Count > MaxMethods ? $" The best {MaxMethods} of {scored.Count} methods." : "");
    }

    private static string Describe(ReportRow row) =>
        $"{row.Config}: {ScoreMetric.Format(row.Metric, row.Mean, row.Std)}";

    private static IEnumerable<ScorePoint> Dots(ReportRow row) =>
        row.N <= MaxDots ? row.Points() : Thinning.Evenly([.. row.Points().OrderBy(point => point.Value)], MaxDots);
}
