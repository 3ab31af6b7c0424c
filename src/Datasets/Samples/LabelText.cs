using System.Globalization;
using SpdBench.Inputs.Text;

namespace SpdBench.Datasets.Samples;

/// <summary>Labels, subjects and event codes are text, but often spell numbers, and should then behave as numbers.</summary>
internal static class LabelText
{
    public static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : null;

    public static string Of(double number) => (number == 0 ? 0 : number).ToString("R", CultureInfo.InvariantCulture);

    /// <summary>
    /// The same for <c>1</c>, <c>01</c> and <c>1.0</c>, and for texts that differ only in case, width or spaces.
    /// </summary>
    public static string Key(string text)
    {
        var plain = Plain(text);
        return Number(plain) is { } number
            ? Of(number)
            : string.Concat(plain.Where(letter => !char.IsWhiteSpace(letter))).ToUpperInvariant();
    }

    /// <summary>As <see cref="Key"/>, and also the same with a stray full stop or comma after a word.</summary>
    public static string KeyWithoutStop(string text) => Key(text.TrimEnd('.', ',', ';') is { Length: > 0 } word ? word : text);

    /// <summary>Normalised, and with the wide letters and digits of East Asian keyboards as ordinary ones.</summary>
    public static string Plain(string text) => System.Text.Ascii.IsValid(text)
        ? text
        : string.Concat(
            UnicodeText.Normalize(text).Select(letter => letter is >= '！' and <= '～' ? (char)(letter - '！' + '!') : letter));

    /// <summary>The distinct names in NumPy's order: by value if all are numbers, else by code point.</summary>
    public static string[] Sorted(IEnumerable<string> names)
    {
        var sorted = names.Distinct().Order(StringComparer.Ordinal).ToArray();
        return sorted.All(name => Number(name) is not null) ? [.. sorted.OrderBy(Number)] : sorted;
    }

    /// <summary>The first few names, for a message.</summary>
    public static string List(IEnumerable<string> names, int most = 12)
    {
        var all = names.ToList();
        var shown = string.Join(", ", all.Take(most).Select(name => name.Length > 200 ? name[..200] + "…" : name));
        return all.Count == 0 ? "none" : all.Count > most ? $"{shown} and {all.Count - most} more" : shown;
    }
}
