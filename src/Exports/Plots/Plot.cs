using System.Text.RegularExpressions;
using ChartForgeX.SvgRaster;
using SpdBench.Exports.Drawing;

namespace SpdBench.Exports.Plots;

/// <summary>A finished picture, drawn once for the pages and the exports alike.</summary>
public sealed partial record Plot
{
    private const int PngScale = 3;

    private readonly double _width;

    internal Plot(string name, string title, string caption, Canvas canvas) =>
        (Name, Title, Caption, Svg, _width) = (name, title, caption, canvas.ToSvg($"{title}. {caption}"), canvas.Width);

    /// <summary>Safe in a file name or a URL.</summary>
    public string Name { get; internal init; }

    public string Title { get; }

    /// <summary>How to read it.</summary>
    public string Caption { get; }

    /// <summary>A whole document, in which all text is escaped.</summary>
    public string Svg { get; }

    public byte[] ToPng() => SvgRasterizer.ToPng(Svg, (int)_width * PngScale, null);

    internal static string Slug(string text) => Unsafe().Replace(text[..Math.Min(text.Length, 60)].ToLowerInvariant(), "-").Trim('-');

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex Unsafe();
}
