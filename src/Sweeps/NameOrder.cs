using System.Text.RegularExpressions;

namespace SpdBench.Sweeps;

public static partial class NameOrder
{
    /// <summary>With numbers by their value, so that S2 comes before S10.</summary>
    public static IEnumerable<T> InNaturalOrder<T>(this IEnumerable<T> items, Func<T, string> nameOf) =>
        items.OrderBy(item => Padded(nameOf(item)), StringComparer.Ordinal);

    private static string Padded(string name) => Digits().Replace(name, number => number.Value.PadLeft(20, '0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
