using System.Xml.Linq;

namespace SpdBench.Exports.Drawing;

/// <summary>A titled frame with axes and a legend, which maps values to the canvas.</summary>
internal sealed class Chart
{
    public const double Quiet = 0.72;

    private const double Top = 42;
    private const double Grid = 0.12;
    private const double WidestLabel = 190;
    private const double WidestKey = 380;

    private readonly Axis _x;
    private readonly Axis _y;

    /// <summary>With two axes of values.</summary>
    public Chart(string title, Axis x, Axis y, double width = 520, double height = 270)
        : this(title, x, y, 36 + y.Ticks.Max(tick => Lettering.Width(Axis.Format(tick), 12)), width, height)
    {
        Canvas.Label(12, Top + (height / 2), y.Label, height + 20, "middle", opacity: Quiet, angle: -90);
        foreach (var tick in y.Ticks)
        {
            Canvas.Line(Left, Y(tick), Right, Y(tick), opacity: Grid);
            Canvas.Text(Left - 7, Y(tick), Axis.Format(tick), "end", 12, Quiet);
        }
    }

    /// <summary>With named rows, the first at the top; row i is at <c>Y(i)</c>.</summary>
    public Chart(string title, Axis x, IReadOnlyList<string> rows, double rowHeight, double width = 520)
        : this(
            title,
            x,
            new("", rows.Count - 0.5, -0.5, []),
            16 + Math.Min(WidestLabel, rows.Max(row => Lettering.Width(row))),
            width,
            rows.Count * rowHeight)
    {
        foreach (var (i, row) in rows.Index())
        {
            Canvas.Label(Left - 10, Y(i), row, Left - 14, "end");
            if (i % 2 == 0)
            {
                Canvas.Box(Left, Y(i - 0.5), Right - Left, rowHeight, Canvas.Ink, 0.035);
            }
        }
    }

    private Chart(string title, Axis x, Axis y, double left, double width, double height)
    {
        Title = title;
        _x = x;
        _y = y;
        Left = left;
        Right = width - Math.Max(18, 2 + (Lettering.Width(Axis.Format(x.Ticks is [.., var last] ? last : 0), 12) / 2));
        Bottom = Top + height;
        Canvas = Titled(title, width, Bottom + 48);
        Canvas.Line(Left, Bottom, Right, Bottom, opacity: 0.5);
        Canvas.Label((Left + Right) / 2, Bottom + 34, x.Label, Right - Left + 24, "middle", opacity: Quiet);
        foreach (var tick in x.Ticks)
        {
            Canvas.Line(X(tick), Top, X(tick), Bottom, opacity: Grid);
            Canvas.Text(X(tick), Bottom + 13, Axis.Format(tick), "middle", 12, Quiet);
        }
    }

    public string Title { get; }

    public Canvas Canvas { get; }

    private double Left { get; }

    private double Right { get; }

    private double Bottom { get; }

    public static Canvas Titled(string title, double width, double height)
    {
        var canvas = new Canvas(width, height);
        canvas.Label(6, 17, title, width - 10, size: 15, bold: true);
        return canvas;
    }

    public double X(double value) => double.Lerp(Left, Right, _x.Share(value));

    public double Y(double value) => double.Lerp(Bottom, Top, _y.Share(value));

    public IEnumerable<(double, double)> Map(
        IEnumerable<(double X, double Y)> points) => points.Select(point => (X(point.X), Y(point.Y)));

    /// <summary>A line on which a page shows the nearest point's values.</summary>
    public void Trace(
        string name,
        IReadOnlyList<(double X, double Y)> points,
        Style style,
        double thickness,
        IEnumerable<string> values)
    {
        var line = Canvas.Curve(Map(points), style.Colour, thickness, dashes: style.Dashes);
        Canvas.Explain(line, name);
        Canvas.Annotate(line, "values", values);
    }

    /// <summary>A dashed line to read the data against, such as chance.</summary>
    public void Reference(
        double x1,
        double y1,
        double x2,
        double y2) => Canvas.Curve(Map([(x1, y1), (x2, y2)]), Canvas.Ink, opacity: 0.45, dashes: "4 4");

    /// <summary>
    /// A mark with a horizontal bar of ± <paramref name="spread"/>, at height <paramref name="y"/> of the canvas.
    /// </summary>
    public XElement ErrorBar(double value, double? spread, double y, Style style)
    {
        if (spread is { } half)
        {
            var from = X(value - half);
            var to = X(value + half);
            Canvas.Curve([(from, y - 4), (from, y + 4), (from, y), (to, y), (to, y - 4), (to, y + 4)], style.Colour, 1.6);
        }

        return style.Mark(Canvas, X(value), y, 4.5);
    }

    /// <summary>Adds the legend below the axes, wrapping it as needed.</summary>
    /// <param name="series">Each with the number that <see cref="Canvas.Series"/> had while it was drawn.</param>
    public void Legend(IEnumerable<(string Name, int Number, Style Style)> series, bool lines = false)
    {
        var x = 10.0;
        var y = Canvas.Height + 12;
        var key = lines ? 26 : 12;
        Canvas.Series = null;
        foreach (var (name, number, style) in series)
        {
            var room = Math.Min(Lettering.Width(name, 12) + 1, Math.Min(WidestKey, Canvas.Width - key - 20));
            var needed = key + 5 + room;
            if (x + needed > Canvas.Width)
            {
                x = 10;
                y += 22;
            }

            if (lines)
            {
                Canvas.Curve([(x, y), (x + key, y)], style.Colour, 2.2, dashes: style.Dashes);
            }
            else
            {
                style.Mark(Canvas, x + (key / 2), y, 4.5);
            }

            Canvas.Label(x + key + 5, y, name, room, size: 12);

            var button = Canvas.Box(x - 4, y - 11, needed + 4, 22, "none");
            button.SetAttributeValue("data-key", number);
            Canvas.Explain(button, name);
            x += needed + 10;
        }

        Canvas.Height = y + 16;
    }

    /// <summary>For series that were drawn in this order, in the usual styles.</summary>
    public void Legend(IEnumerable<string> names, bool lines = false) =>
        Legend(names.Select((name, number) => (name, number, Style.Of(number))), lines);

    /// <summary>Makes the next shapes part of a series, and gives its usual style.</summary>
    public Style Begin(int series)
    {
        Canvas.Series = series;
        return Style.Of(series);
    }
}
