using System.Xml.Linq;

namespace SpdBench.Exports.Drawing;

/// <summary>How a series is drawn. Shapes and dashes differ as well as colours, which read on white and on dark grey.</summary>
internal sealed record Style(string Colour, int Corners, string? Dashes)
{
    private static readonly string[] Colours =
    [
        "#3b7ddd", "#e07b1a", "#1a9e77", "#d6457a", "#8e6bd8", "#22a5c4", "#a8862a", "#7f8a99",
    ];
    private static readonly int[] Shapes = [0, 4, 3, -4, -3];
    private static readonly string?[] Patterns = [null, "7 3", "2 3"];

    public static Style Ours { get; } = Of(0);

    public static Style Paper { get; } = Of(1);

    public static Style Of(int series) =>
        new(Colours[series % Colours.Length], Shapes[series % Shapes.Length], Patterns[series % Patterns.Length]);

    /// <summary>A disc, or a polygon that stands on a corner or, for a negative count, is turned by half a side.</summary>
    public XElement Mark(Canvas canvas, double x, double y, double radius = 5, double opacity = 1)
    {
        if (Corners == 0)
        {
            return canvas.Dot(x, y, radius, Colour, opacity);
        }

        var angles = Enumerable.Range(0, Math.Abs(Corners)).Select(i => 2 * Math.PI * (i + (Corners < 0 ? 0.5 : 0)) / Corners);
        return canvas.Area(
            angles.Select(angle => (x + (1.25 * radius * Math.Sin(angle)), y - (1.25 * radius * Math.Cos(angle)))),
            Colour,
            opacity);
    }
}
