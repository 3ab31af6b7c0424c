using System.Globalization;
using System.Text.RegularExpressions;

namespace SpdBench.Inputs.Text;

/// <summary>What a file's other numbers show its decimal mark to be. Only forms such as <c>1,234</c> depend on it.</summary>
public enum DecimalMark
{
    Unknown,
    Point,
    Comma,
}

/// <summary>A number as it was written: <c>85%</c> is (85, true).</summary>
public readonly record struct WrittenNumber(double Figure, bool Percent)
{
    /// <summary>With the percent sign applied: 0.85.</summary>
    public double Value => Percent ? Figure / 100 : Figure;
}

/// <summary>Reads finite numbers with decimal commas, grouped thousands, typographic minus signs or percent signs.</summary>
public static partial class Numbers
{
    private const int LongestNumber = 400;
    private const int LongestShown = 40;

    internal static NumberFormatInfo CommaFormat { get; } = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };

    public static WrittenNumber Parse(string text, DecimalMark mark = DecimalMark.Unknown) =>
        TryParse(text, mark)
            ?? throw new InputException(text.Length == 0 ? "a number is missing." : $"'{Shorten(text)}' is not a finite number.");

    /// <summary>Null for text that is no number. One that could be read in two ways is an error.</summary>
    public static WrittenNumber? TryParse(string text, DecimalMark mark = DecimalMark.Unknown)
    {
        var (digits, percent) = Clean(text);
        var (asPoint, asComma) = Readings(digits);
        var figure = asPoint is null || asComma is null || asPoint == asComma ? asPoint ?? asComma : mark switch
        {
            DecimalMark.Point => asPoint,
            DecimalMark.Comma => asComma,
            _ => throw new InputException(
                $"'{text}' is ambiguous: it could be {Math.Min(asPoint.Value, asComma.Value)} or {Math.Max(asPoint.Value, asComma.Value)}, and the other numbers do not settle it. "
                + "Use one decimal mark throughout and no thousands separator, and give this number one more decimal place if it is a fraction."),
        };
        return figure is { } value ? new WrittenNumber(value, percent) : null;
    }

    public static bool IsNumber(string text) => TryParse(text, DecimalMark.Point) is not null;

    /// <summary>Whether a cell is empty or holds one of the usual stand-ins for a missing value.</summary>
    public static bool IsMissing(string text) =>
        text.ToUpperInvariant() is "" or "-" or "--" or "–" or "—" or "NA" or "N/A" or "#N/A" or "NAN" or "NULL";

    /// <summary>The mark that cells use, by those that can be read in one way only; else <paramref name="usual"/>.</summary>
    internal static DecimalMark DetectMark(IEnumerable<string> cells, DecimalMark usual)
    {
        bool points = false, commas = false, doubtfulComma = false;
        foreach (var cell in cells)
        {
            var digits = Clean(cell.Split(["±", "(", "+/", "+-"], 2, StringSplitOptions.None)[0]).Digits;
            var (asPoint, asComma) = Readings(digits);
            points |= asPoint is not null && asComma is null;
            commas |= asComma is not null && asPoint is null;
            doubtfulComma |= asPoint is not null && digits.Contains(',');
        }

        return points != commas ? (points ? DecimalMark.Point : DecimalMark.Comma)
            : points || doubtfulComma ? DecimalMark.Unknown
            : usual;
    }

    internal static string Shorten(string text) => text.Length > LongestShown ? text[..LongestShown] + "…" : text;

    private static (string Digits, bool Percent) Clean(string text)
    {
        var digits = text.Length > LongestNumber ? "" : text.Trim().Replace('−', '-').Replace('–', '-').Replace('‐', '-');
        var percent = digits.EndsWith('%');
        return (SpacedThousands().Replace(percent ? digits[..^1].TrimEnd() : digits, ""), percent);
    }

    private static (double? AsPoint, double? AsComma) Readings(string digits) =>
        (Read(digits), Read(string.Concat(digits.Select(c => c switch { '.' => ',', ',' => '.', _ => c }))));

    private static double? Read(string digits) =>
        (!digits.Contains(',') || CommaThousands().IsMatch(digits))
        && double.TryParse(digits, NumberStyles.Float | NumberStyles.AllowThousands, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value) ? value : null;

    [GeneratedRegex(@"(?<=^[-+]?\d{1,3}([ \u00A0\u202F\u2009'’]\d{3})*)[ \u00A0\u202F\u2009'’](?=\d{3}(?!\d))")]
    private static partial Regex SpacedThousands();

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$")]
    private static partial Regex CommaThousands();
}
