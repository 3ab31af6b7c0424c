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
    public static Plot? Comparison(ResultTable table)
    {
        var (rows, omitted) = Shown(table);
        if (rows.Count == 0)
        {
            return null;
        }

        var scale = ScoreMetric.Scale(table.MetricName);
        var withPaper = rows.Exists(row => row.Paper is not null);
        var extremes = rows.SelectMany(row => new[] { row.Mean - row.Std, row.Mean + row.Std, row.Mean, row.Paper?.Mean, row.Paper?.Mean - row.Paper?.Std, row.Paper?.Mean + row.Paper?.Std }
            .OfType<double>().Concat(Dots(row)));
        var axis = Axis.Covering(ScoreMetric.Label(table.MetricName), extremes.Select(value => value * scale));
        var chart = new Chart(
            $"{table.Dataset}: {(withPaper ? "ours against the paper" : "scores")}",
            axis,
            rows.ConvertAll(row => row.Config),
            Math.Max(withPaper ? 38 : 28, 150.0 / rows.Count));
        foreach (var (i, row) in rows.Index())
        {
            var y = chart.Y(i) - (withPaper ? 7 : 0);
            foreach (var (k, value) in Dots(row).Index())
            {
                // The golden ratio scatters the dots evenly, and in the same way every time.
                chart.Canvas.Dot(chart.X(value * scale), y + (14 * ((k * 0.618 % 1) - 0.5)), 2.3, Style.Ours.Colour, 0.5);
            }

            chart.ErrorBar(row.Mean!.Value * scale, row.Std * scale, y, Style.Ours);
            if (row.Paper is { } paper)
            {
                chart.ErrorBar(paper.Mean * scale, paper.Std * scale, y + 16, Style.Paper);
            }
        }

        if (withPaper)
        {
            chart.Legend([("Ours", Style.Ours), ("Paper", Style.Paper)]);
        }

        var dots = rows.Exists(row => row.N > MaxDots) ? $"{MaxDots} quantiles of the " : "single ";
        return new(
            "comparison",
            chart.Title,
            $"Mean ± standard deviation; the small dots are {dots}{table.CountHeading.ToLowerInvariant()}.{omitted}",
            chart.Canvas);
    }

    /// <summary>What each method's score costs.</summary>
    public static Plot? Time(ResultTable table)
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
            chart.Canvas.Curve(chart.Map([(x, y - half), (x, y + half)]), Style.Of(i).Colour, 1.5);
            Style.Of(i).Mark(chart.Canvas, chart.X(x), chart.Y(y), 5.5);
        }

        chart.Legend(rows.Select((row, i) => (row.Config, Style.Of(i))));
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

    private static IEnumerable<double> Dots(ReportRow row) =>
        row.Values.Count <= MaxDots ? row.Values : Thinning.Evenly(row.Values.Order().ToList(), MaxDots);
}
