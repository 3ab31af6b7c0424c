using System.Text.RegularExpressions;

namespace SpdBench.Datasets.Files;

/// <summary>The order in which a person lists files: as the patterns stand, s2 before s10, and in any letter case.</summary>
internal static partial class NumberOrder
{
    private const int Width = 40;

    public static DataFile[] Sort(IEnumerable<DataFile> files) =>
        [.. files.OrderBy(file => file.Pattern).ThenBy(file => Key(file.Name), StringComparer.Ordinal)];

    private static string Key(string name) =>
        Digits().Replace(name.ToLowerInvariant(), number => number.Value.PadLeft(Width, '0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
