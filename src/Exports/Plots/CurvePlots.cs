using SpdBench.Exports.Drawing;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Exports.Plots;

/// <summary>Learning curves.</summary>
public static class CurvePlots
{
    private const int MaxPoints = 200;

    /// <summary>One plot for each recorded quantity, with a line for each method and a band over its runs.</summary>
    public static IEnumerable<Plot> OfMethods(string dataset, IReadOnlyList<MethodEvidence> methods) =>
        from key in Keys(methods.SelectMany(method => method.Curves))
        select Draw(
            $"curve-{Plot.Slug(key)}",
            $"{dataset}: {Words(key)}",
            Quantity(key),
            $"Mean over {MethodEvidence.Describe(methods)}, with a band of ± one standard deviation.",
            [.. methods.Select(method => (method.Config, Band(method.Curves, key)))]);

    /// <summary>One plot for each quantity, with its training and validation lines together.</summary>
    public static IEnumerable<Plot> OfRun(IReadOnlyList<CurvePoint> curve) =>
        from key in Keys([curve])
        group key by Quantity(key) into keys
        select Draw(
            $"curve-{Plot.Slug(keys.Key)}",
            $"Learning curve: {Words(keys.Key)}",
            keys.Key,
            "As recorded during training.",
            [.. keys.Select(key => (Words(key), Band([curve], key)))]);

    private static IEnumerable<string> Keys(IEnumerable<IReadOnlyList<CurvePoint>> curves) =>
        curves.SelectMany(curve => curve).SelectMany(point => point.Values.Keys).Distinct();

    private static string Words(string key) => key.Replace('_', ' ');

    private static string Quantity(string key) =>
        key.Split('_', 2) is ["train" or "validation" or "test", var quantity] ? quantity : key;

    private static List<(double Epoch, Summary Value)> Band(IEnumerable<IReadOnlyList<CurvePoint>> curves, string key)
    {
        var scale = ScoreMetric.IsKnown(Quantity(key)) ? ScoreMetric.Scale(Quantity(key)) : 1;
        var epochs = curves.SelectMany(curve => curve)
            .Where(point => point.Values.TryGetValue(key, out var value) && Axis.IsDrawable(value))
            .GroupBy(point => point.Epoch, point => point.Values[key] * scale)
            .OrderBy(epoch => epoch.Key);
        return [.. Thinning.Evenly([.. epochs], MaxPoints).Select(epoch => (epoch.Key, Summary.Of([.. epoch])))];
    }

    private static Plot Draw(
        string name,
        string title,
        string quantity,
        string caption,
        List<(string Name, List<(double Epoch, Summary Value)> Points)> series)
    {
        var all = series.SelectMany(line => line.Points).ToList();
        var chart = new Chart(
            title,
            Axis.Covering("Epoch", all.Select(point => point.Epoch).Append(0), tight: true),
            Axis.Covering(
                ScoreMetric.IsKnown(quantity) ? ScoreMetric.Label(quantity) : ScoreMetric.Title(quantity),
                all.SelectMany(point => new[] { point.Value.Mean - point.Value.Std, point.Value.Mean + point.Value.Std })));
        var drawn = series.Select((line, i) => (line.Name, line.Points, Number: i))
            .Where(line => line.Points.Count > 0)
            .ToList();
        foreach (var (label, points, number) in drawn)
        {
            var style = chart.Begin(number);
            IEnumerable<(double, double)> Edge(int side) =>
                chart.Map(points.Select(point => (point.Epoch, point.Value.Mean + (side * point.Value.Std))));
            chart.Canvas.Area(Edge(1).Concat(Edge(-1).Reverse()), style.Colour, 0.16);
            chart.Trace(
                label,
                points.ConvertAll(point => (point.Epoch, point.Value.Mean)),
                style,
                1.8,
                points.Select(point => $"epoch {point.Epoch:G6}: {point.Value.Mean:G4}"));
            if (points is [var only])
            {
                style.Mark(chart.Canvas, chart.X(only.Epoch), chart.Y(only.Value.Mean));
            }
        }

        chart.Legend(drawn.Select(line => (line.Name, line.Number, Style.Of(line.Number))), lines: true);
        return new(name, title, caption, chart.Canvas);
    }
}
