using System.Text.RegularExpressions;

namespace SpdBench.Inputs.Text;

/// <summary>Gives tabs to text copied from a PDF, a terminal or LaTeX source, which has no separator of its own.</summary>
internal static partial class PastedText
{
    public static string Separate(string text)
    {
        var lines = text.ReplaceLineEndings("\n").Split('\n');
        var filled = lines.Count(line => !string.IsNullOrWhiteSpace(line));
        bool Most(Func<string, bool> test) => 2 * lines.Count(test) >= filled;
        string Each(Func<string, string> change) => string.Join('\n', lines.Select(change));

        if (lines.Count(line => line.Contains('&') && line.Contains(@"\\", StringComparison.Ordinal)) >= 2)
        {
            return Each(
                line => LatexMarkup().Replace(line.Replace(@"\pm", "±", StringComparison.Ordinal).Replace('&', '\t'), ""));
        }

        return Most(line => Separator().IsMatch(line)) ? text
            : Most(line => Gap().IsMatch(line.Trim())) ? Each(line => Gap().Replace(line.Trim(), "\t"))
            : Each(line => line.Any(char.IsAsciiDigit) && SpaceBeforeNumber().IsMatch(line)
                ? SpaceBeforeNumber().Replace(line.Trim(), "\t")
                : line.Trim().Replace(' ', '\t'));
    }

    /// <summary>A comma between two digits does not count, unless the line has no spaces to split on.</summary>
    [GeneratedRegex(@"[\t;|]|\D,|,\D|^\S*,\S*$")]
    private static partial Regex Separator();

    [GeneratedRegex(" {2,}")]
    private static partial Regex Gap();

    /// <summary>A space before a number or a lone dash, unless it belongs to "mean ± sd".</summary>
    [GeneratedRegex(@"(?<!±|\+/?-) (?=[-−]?\d|[-–—]( |$))")]
    private static partial Regex SpaceBeforeNumber();

    [GeneratedRegex(@"\\(begin|end|label|cmidrule|cline).*|\\[a-zA-Z]+|\\\\|\\|[${}]")]
    private static partial Regex LatexMarkup();
}
