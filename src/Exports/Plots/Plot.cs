using System.Text.RegularExpressions;
using ChartForgeX.SvgRaster;
using SpdBench.Exports.Drawing;
using SpdBench.Sweeps.Reports;

namespace SpdBench.Exports.Plots;

/// <summary>The address of a configuration's runs behind a mark: all of them, or those of one point.</summary>
public delegate string RunLinks(string config, ScorePoint? point);

/// <summary>A finished picture, drawn once for the pages and the exports alike.</summary>
public sealed partial record Plot
{
    private const int PngScale = 3;

    private const double LineHeight = 16;

    private readonly Canvas _canvas;

    internal Plot(string name, string title, string caption, Canvas canvas)
    {
        Name = name;
        Title = title;
        Caption = caption;
        Svg = canvas.ToSvg($"{title}. {caption}");
        _canvas = canvas;
    }

    /// <summary>Safe in a file name or a URL.</summary>
    public string Name { get; internal init; }

    public string Title { get; }

    /// <summary>How to read it.</summary>
    public string Caption { get; }

    /// <summary>A whole document, in which all text is escaped.</summary>
    public string Svg { get; }

    public byte[] ToPng() => SvgRasterizer.ToPng(Svg, (int)_canvas.Width * PngScale, null);

    /// <summary>The plot with some warnings written under it, since a picture travels without its page.</summary>
    public Plot WithWarnings(IReadOnlyList<string> warnings) => WithLines(warnings, "warning", "#b3261e");

    /// <summary>The same for facts that are no cause for alarm.</summary>
    public Plot WithNotes(IEnumerable<string> notes) => WithLines([.. notes], "note", "#767b85");

    internal static string Slug(string text) =>
        Unsafe().Replace(text[..Math.Min(text.Length, 60)].ToLowerInvariant(), "-").Trim('-');

    /// <param name="kind">The class by which a dark page gives them another colour.</param>
    private Plot WithLines(IReadOnlyList<string> texts, string kind, string colour)
    {
        _canvas.Series = null;
        foreach (var line in texts.SelectMany(text => Lettering.Wrap(text, _canvas.Width - 8, 11)))
        {
            _canvas.Text(6, _canvas.Height + (LineHeight / 3), line, size: 11, colour: colour)
                .SetAttributeValue("class", kind);
            _canvas.Height += LineHeight;
        }

        return texts.Count == 0 ? this : new(Name, Title, Caption, _canvas);
    }

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex Unsafe();
}
