using SpdBench.Exports.Drawing;
using SpdBench.Sweeps.Metrics;

namespace SpdBench.Exports.Plots;

/// <summary>ROC curves. Each plot is null for models that give no scores.</summary>
public static class RocPlots
{
    private const int MaxNamedClasses = 8;
    private const int MaxFaintClasses = 60;

    /// <summary>Every method in one plot.</summary>
    public static Plot? OfMethods(string dataset, IReadOnlyList<MethodEvidence> methods)
    {
        var curves = methods.Select((method, i) => (method, Number: i))
            .Where(each => each.method.Roc.Count > 0)
            .ToList();
        return curves.Count == 0 ? null : Draw(
            "roc",
            Frame($"{dataset}: ROC curves"),
            $"Mean over {MethodEvidence.Describe(methods)}{(curves[0].method.Roc.Count > 1 ? " and over classes, each against the rest" : "")}; the area under each curve is in brackets.",
            curves.ConvertAll(each => (each.method.Config, MeanOverClasses(each.method), each.Number)));
    }

    /// <summary>One method's classes, each against the rest.</summary>
    public static Plot? OfClasses(MethodEvidence method)
    {
        if (method.Roc.Count == 0)
        {
            return null;
        }

        var chart = Frame($"{method.Config}: ROC");
        var caption = $"Each class against the rest, over {method.Basis}; areas in brackets.";
        if (method.Roc.Count <= MaxNamedClasses)
        {
            return Draw("roc", chart, caption, [.. method.Roc.Select((each, i) => (each.Class, each.Curve, i))]);
        }

        foreach (var (_, curve) in Thinning.Evenly(method.Roc, MaxFaintClasses))
        {
            chart.Canvas.Curve(chart.Map(Corners(curve)), Canvas.Ink, opacity: 0.16);
        }

        return Draw("roc", chart, caption, [($"Mean of {method.Roc.Count} classes", MeanOverClasses(method), 0)]);
    }

    private static RocCurve MeanOverClasses(MethodEvidence method) => RocCurve.Mean([.. method.Roc.Select(each => each.Curve)]);

    /// <summary>Without the points inside flat stretches.</summary>
    private static IEnumerable<(double X, double Y)> Corners(RocCurve curve) =>
        curve.Points.Where(
            (point, i) => i == 0 || i == curve.Points.Count - 1 || curve.Points[i - 1].True != curve.Points[i + 1].True);

    private static Chart Frame(string title)
    {
        var chart = new Chart(
            title,
            Axis.Covering("False positive rate", [0, 1], tight: true),
            Axis.Covering("True positive rate", [0, 1], tight: true),
            420,
            290);
        chart.Reference(0, 0, 1, 1);
        return chart;
    }

    private static Plot Draw(
        string name, Chart chart, string caption, List<(string Name, RocCurve Curve, int Number)> series)
    {
        foreach (var (label, curve, number) in series)
        {
            var corners = Corners(curve).ToList();
            var rates = corners.Select(point => $"true {point.Y:0.000} at false {point.X:0.000}");
            chart.Trace(label, corners, chart.Begin(number), 2, rates);
        }

        chart.Legend(
            series.Select(
                line =>
                    ($"{Canvas.Shorten(line.Name, 34)} ({line.Curve.Area:0.000})", line.Number, Style.Of(line.Number))),
            lines: true);
        return new(name, chart.Title, caption, chart.Canvas);
    }
}
