using SpdBench.Exports.Drawing;
using SpdBench.Sweeps.Metrics;

namespace SpdBench.Exports.Plots;

public static class ConfusionPlot
{
    private const double Width = 420;
    private const double Top = 38;
    private const int MaxClasses = 200;
    private const int MaxNumbered = 10;
    private const int LongestName = 12;

    /// <summary>
    /// Shaded by each true class's share; null for regression, or for more classes than there are pixels to show.
    /// </summary>
    public static Plot? Of(MethodEvidence method)
    {
        if (method.Confusion is not { Classes.Count: <= MaxClasses and var classes } matrix)
        {
            return null;
        }

        var names = matrix.Classes.Select(name => Canvas.Shorten(name, LongestName)).ToList();
        var nameWidth = names.Max(name => Lettering.Width(name, 12));
        var left = 34 + nameWidth;
        var side = Math.Min(Width - left - 10, 330);
        var cell = side / classes;
        var every = (int)Math.Ceiling((nameWidth < 24 ? nameWidth + 8 : 14) / cell);
        var upright = nameWidth < (cell * every) - 4;
        var bottom = Top + side + (upright ? 20 : 10 + nameWidth);
        var title = $"{method.Config}: confusion";
        var canvas = Chart.Titled(title, Width, bottom + 28);
        canvas.Text(12, Top + (side / 2), "True class", "middle", opacity: Chart.Quiet, angle: -90);
        canvas.Text(left + (side / 2), bottom + 13, "Predicted class", "middle", opacity: Chart.Quiet);
        canvas.Box(left, Top, side, side, Canvas.Ink, 0.04);
        for (var c = 0; c < classes; c += every)
        {
            canvas.Text(left - 6, Top + ((c + 0.5) * cell), names[c], "end", 12);
            canvas.Text(
                left + ((c + 0.5) * cell),
                Top + side + (upright ? 12 : 6),
                names[c],
                upright ? "middle" : "end",
                12,
                angle: upright ? null : -90);
        }

        for (var i = 0; i < classes * classes; i++)
        {
            var (truth, predicted) = Math.DivRem(i, classes);
            DrawCell(canvas, matrix, truth, predicted, (left + (predicted * cell), Top + (truth * cell)), cell);
        }

        return new(
            "confusion",
            title,
            $"{matrix.Total:N0} predictions from {method.Basis}, shaded by their share of the true class.",
            canvas);
    }

    private static void DrawCell(
        Canvas canvas, ConfusionMatrix matrix, int truth, int predicted, (double X, double Y) corner, double size)
    {
        var count = matrix[truth, predicted];
        var share = count == 0 ? 0 : (double)count / matrix.Support(truth);
        if (count > 0)
        {
            var box = canvas.Box(corner.X, corner.Y, size, size, "#2563c9", 0.15 + (0.85 * share));
            Canvas.Explain(box, $"{matrix.Classes[truth]} taken for {matrix.Classes[predicted]}: {count} ({100 * share:0.#}%)");
        }

        if (matrix.Classes.Count <= MaxNumbered)
        {
            var fits = Math.Min(15, (size - 4) / Lettering.Width($"{count}", 1));
            canvas.Text(
                corner.X + (size / 2),
                corner.Y + (size / 2),
                $"{count}",
                "middle",
                fits,
                count == 0 ? 0.45 : 1,
                colour: share > 0.7 ? "#fff" : Canvas.Ink);
        }
    }
}
