using System.Text.RegularExpressions;

namespace SpdBench.Sweeps;

public static partial class NameOrder
{
    /// <summary>With numbers by their value, so that S2 comes before S10.</summary>
    public static IComparer<string> Natural { get; } =
        Comparer<string>.Create((first, second) => string.CompareOrdinal(Padded(first), Padded(second)));

    private static string Padded(string name) => Digits().Replace(name, number => number.Value.PadLeft(20, '0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
