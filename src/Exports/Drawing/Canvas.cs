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

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly List<XElement> _shapes = [];

    /// <summary>The series that the next shapes belong to, by which a page can hide them.</summary>
    public int? Series { get; set; }

    public double Width => width;

    public double Height { get; set; } = height;

    public static string Shorten(string text, int length) => text.Length <= length ? text : text[..(length - 1)] + "…";

    public void Line(double x1, double y1, double x2, double y2, string colour = Ink, double thickness = 1, double opacity = 1) =>
        Curve([(x1, y1), (x2, y2)], colour, thickness, opacity);

    public XElement Curve(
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

    public XElement Area(
        IEnumerable<(double X, double Y)> points,
        string colour,
        double opacity = 1) => Add("polygon", ("points", Points(points)), ("fill", colour), ("opacity", opacity));

    public XElement Box(double x, double y, double across, double down, string colour, double opacity = 1) =>
        Add("rect", ("x", x), ("y", y), ("width", across), ("height", down), ("fill", colour), ("opacity", opacity));

    public XElement Dot(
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

    /// <summary>Text that is made smaller, and then cut short, until it fits. Its tooltip then has all of it.</summary>
    public void Label(
        double x,
        double y,
        string text,
        double room,
        string anchor = "start",
        double size = 13,
        double opacity = 1,
        bool bold = false,
        double? angle = null)
    {
        room /= bold ? Lettering.Bold : 1;
        size = Math.Clamp(room / Lettering.Width(text, 1.001), 0.8 * size, size);
        var shown = Lettering.Fit(text, room, size);
        var label = Text(x, y, shown, anchor, size, opacity, bold, angle);
        if (shown != text)
        {
            Explain(label, text);
        }
    }

    /// <summary>Lines of one thickness in a frame of their own, whose units are cells.</summary>
    public void Cells(
        string path, string colour, double opacity, (double X, double Y) corner, (double X, double Y) cell)
    {
        var frame = $"translate({corner.X:0.##} {corner.Y + (cell.Y / 2):0.##}) scale({cell.X:0.####} {cell.Y:0.####})";
        Add("path", ("d", path), ("stroke", colour), ("opacity", opacity), ("transform", frame))
            .SetAttributeValue("shape-rendering", "crispEdges");
    }

    /// <summary>What a browser shows while the pointer rests on a shape.</summary>
    /// <param name="link">The address that a page opens when the shape is clicked.</param>
    public static void Explain(XElement shape, string text, string? link = null)
    {
        shape.Add(new XElement(Svg + "title", Printable(text)));
        shape.SetAttributeValue("data-open", link);
    }

    /// <summary>
    /// Texts for a page to show, one for each corner of a line or for each row, column or cell of a grid.
    /// </summary>
    public static void Annotate(XElement shape, string name, IEnumerable<string> texts) =>
        shape.SetAttributeValue(
            $"data-{name}", string.Join('|', texts.Select(text => Printable(text).Replace('|', '¦'))));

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
    private static string Printable(string text) => !text.AsSpan().ContainsAnyExceptInRange(' ', '\uD7FF')
        ? text
        : string.Concat(text.EnumerateRunes()
            .Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune.ToString() : "\uFFFD"));

    private static XElement Element(string name, (string Name, object? Value)[] attributes, params object[] content) => new(
        Svg + name,
        attributes.Where(each => each is not ((_, null) or ("opacity", 1.0)))
            .Select(each => new XAttribute(each.Name, each.Value is double number ? Math.Round(number, 2) : each.Value!)),
        content);

    private XElement Add(string name, params (string, object?)[] attributes)
    {
        _shapes.Add(Element(name, [.. attributes, ("data-series", Series)]));
        return _shapes[^1];
    }
}
