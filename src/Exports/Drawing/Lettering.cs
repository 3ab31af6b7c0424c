namespace SpdBench.Exports.Drawing;

/// <summary>How much room text needs in the widest of the usual sans-serif fonts, DejaVu Sans.</summary>
internal static class Lettering
{
    /// <summary>The width of bold letters over that of regular ones.</summary>
    public const double Bold = 1.15;

    public static double Width(string text, double size = 13) => size * text.Sum(Advance);

    /// <summary>The text, or as much of it as fits before an ellipsis.</summary>
    public static string Fit(string text, double width, double size = 13)
    {
        if (Width(text, size) <= width)
        {
            return text;
        }

        return text[..Fitting(text, width - Width("…", size), size)] + "…";
    }

    /// <summary>Breaks text into lines, at spaces where it can.</summary>
    public static IEnumerable<string> Wrap(string text, double width, double size)
    {
        while (text.Length > 0)
        {
            var length = Math.Max(1, Fitting(text, width, size));
            if (length < text.Length && text.LastIndexOf(' ', length) is > 0 and var space)
            {
                length = space;
            }

            yield return text[..length];
            text = text[length..].TrimStart(' ');
        }
    }

    private static int Fitting(string text, double width, double size)
    {
        var length = 0;
        while (length < text.Length && (width -= size * Advance(text[length])) >= 0)
        {
            length++;
        }

        return length > 0 && length < text.Length && char.IsLowSurrogate(text[length]) ? length - 1 : length;
    }

    /// <summary>As a share of the font's size.</summary>
    private static double Advance(char letter) => letter switch
    {
        _ when " iljI.,:;'|/\\J".Contains(letter) => 0.33,
        _ when "ftr()[]-!".Contains(letter) => 0.41,
        _ when "mMW%@…".Contains(letter) => 1,
        _ when "w+±=<>×−~#^&".Contains(letter) => 0.84,
        _ when "CDGHNOQRU".Contains(letter) => 0.78,
        >= 'A' and <= 'Z' => 0.69,
        < '\u0080' => 0.64,
        < '\u2E80' => 0.8,
        _ => 1.05,
    };
}
