using System.Text.RegularExpressions;
using SpdBench.Inputs;
using SpdBench.Inputs.Text;

namespace SpdBench.Sweeps.Papers;

/// <summary>
/// A score as papers print it: <c>93.25</c>, <c>93.25 ± 1.10</c>, <c>93.25 (1.10)</c>, perhaps in bold or with a
/// footnote mark.
/// </summary>
internal sealed partial record Figure(WrittenNumber Mean, WrittenNumber? Std)
{
    private const int Longest = 200;

    /// <summary>Null for an empty cell or a dash.</summary>
    public static Figure? Parse(string text, DecimalMark mark)
    {
        var bare = string.Concat(text.Where(c => c is not ('*' or '†' or '‡' or '_' or '^'))).Trim();
        if (Numbers.IsMissing(bare))
        {
            return null;
        }

        if (bare.Length > Longest || WithSpread().Match(bare) is not { Success: true } parts)
        {
            return new(Numbers.Parse(bare, mark), null);
        }

        var mean = Numbers.Parse(parts.Groups["mean"].Value, mark);
        var std = Numbers.Parse(parts.Groups["std"].Value, mark);

        // In "93.25 ± 1.10%" the one sign serves both numbers.
        var percent = mean.Percent || std.Percent || parts.Groups["percent"].Success;
        return std.Figure >= 0
            ? new(mean with { Percent = percent }, std with { Percent = percent })
            : throw new InputException($"the standard deviation in '{text}' is negative.");
    }

    [GeneratedRegex(
        @"^\(?(?<mean>[^()±]+?)\s*(\(\s*(±|\+/?[-−])?|±|\+/?[-−])\s*(?<std>[^()]+?)\s*(\)\s*(?<percent>%)?)?$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex WithSpread();
}
