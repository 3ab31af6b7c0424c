using System.Xml;
using System.Xml.Linq;

namespace SpdBench.Exports.Drawing;

/// <summary>
/// Builds an SVG from plain shapes with presentation attributes only, which slide and drawing programs all read.
/// Ink is <c>currentColor</c>, so that a page can theme it.
/// </summary>
internal sealed class Canvas(double width, double height)
{
    public const string Ink = "currentColor";

    /// <summary>A generous mean advance of the usual sans-serif fonts, as a share of their size.</summary>
    private const double LetterWidth = 0.58;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly List<XElement> _shapes = [];

    public double Width => width;

    public double Height { get; set; } = height;

    public static double TextWidth(string text, double size = 13) => text.Length * size * LetterWidth;

    public static string Shorten(string text, int length) => text.Length <= length ? text : text[..(length - 1)] + "…";

    /// <summary>Breaks text at spaces into lines that fit the canvas.</summary>
    public List<string> Wrap(string text, double size)
    {
        List<string> lines = [];
        foreach (var word in text.Split(' '))
        {
            if (lines.Count > 0 && TextWidth($"{lines[^1]} {word}", size) <= Width)
            {
                lines[^1] += $" {word}";
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }

    public void Line(double x1, double y1, double x2, double y2, string colour = Ink, double thickness = 1, double opacity = 1) =>
        Curve([(x1, y1), (x2, y2)], colour, thickness, opacity);

    public void Curve(
        IEnumerable<(double X, double Y)> points,
        string colour,
        double thickness = 1,
        double opacity = 1,
        string? dashes = null) => Add(
        "polyline",
        ("points", Points(points)),
        ("fill", "none"),
        ("stroke", colour),
        ("stroke-width", thickness),
        ("stroke-linejoin", "round"),
        ("opacity", opacity),
        ("stroke-dasharray", dashes));

    public void Area(
        IEnumerable<(double X, double Y)> points,
        string colour,
        double opacity = 1) => Add("polygon", ("points", Points(points)), ("fill", colour), ("opacity", opacity));

    public XElement Box(double x, double y, double across, double down, string colour, double opacity = 1) =>
        Add("rect", ("x", x), ("y", y), ("width", across), ("height", down), ("fill", colour), ("opacity", opacity));

    public void Dot(
        double x,
        double y,
        double radius,
        string colour,
        double opacity = 1) => Add("circle", ("cx", x), ("cy", y), ("r", radius), ("fill", colour), ("opacity", opacity));

    /// <summary>Text whose middle is at height <paramref name="y"/>.</summary>
    public XElement Text(
        double x,
        double y,
        string text,
        string anchor = "start",
        double size = 13,
        double opacity = 1,
        bool bold = false,
        double? angle = null,
        string colour = Ink)
    {
        var element = Add(
            "text",
            ("x", x),
            ("y", y + (0.35 * size)),
            ("text-anchor", anchor),
            ("font-size", size),
            ("fill", colour),
            ("opacity", opacity),
            ("font-weight", bold ? "bold" : null), ("transform", angle is null ? null : $"rotate({angle} {x:0.#} {y:0.#})"));
        element.Value = Printable(text);
        return element;
    }

    /// <summary>What a browser shows while the pointer rests on a shape.</summary>
    public static void Explain(XElement shape, string text) => shape.Add(new XElement(Svg + "title", Printable(text)));

    public string ToSvg(string description) => Element(
        "svg",
        [
            ("class", "plot"), ("width", Width), ("height", Height), ("viewBox", $"0 0 {Width:0.##} {Height:0.##}"),
            ("role", "img"), ("aria-label", Printable(description)),
            ("color", "#1b2430"), ("font-family", "Helvetica, Arial, 'Liberation Sans', sans-serif"),
        ],
        Element("rect", [("class", "sheet"), ("width", Width), ("height", Height), ("fill", "#fff")]),
        _shapes).ToString(SaveOptions.DisableFormatting);

    private static string Points(
        IEnumerable<(double X, double Y)> points) => string.Join(' ', points.Select(point => $"{point.X:0.#},{point.Y:0.#}"));

    /// <summary>XML cannot hold control characters or half a surrogate pair, even escaped.</summary>
    private static string Printable(string text) =>
        string.Concat(text.EnumerateRunes()
            .Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune.ToString() : "\uFFFD"));

    private static XElement Element(string name, (string Name, object? Value)[] attributes, params object[] content) => new(
        Svg + name,
        attributes.Where(each => each is not ((_, null) or ("opacity", 1.0)))
            .Select(each => new XAttribute(each.Name, each.Value is double number ? Math.Round(number, 2) : each.Value!)),
        content);

    private XElement Add(string name, params (string, object?)[] attributes)
    {
        _shapes.Add(Element(name, attributes));
        return _shapes[^1];
    }
}
