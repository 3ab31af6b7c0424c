using System.Text.RegularExpressions;
using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Labels;

/// <summary>
/// Ids as runs of letters and of digits, so that <c>50003</c> is found in <c>Pitt_0050003_rois</c> but not in <c>150003</c>.
/// </summary>
internal static partial class IdText
{
    /// <summary>In capitals, and without leading zeros.</summary>
    public static string[] Words(string text) =>
        [.. Word().Matches(LabelText.Plain(text)).Select(word => Canonical(word.Value))];

    public static bool IsNumber(string word) => word.Length > 0 && word.All(char.IsAsciiDigit);

    public static bool IsFileName(string text) => Extension().IsMatch(text);

    /// <summary>Whether a column or variable is named as ids are.</summary>
    public static bool NamesIds(string header) =>
        NamesSubjects(header) || (IdHeader().IsMatch(header) && !CountHeader().IsMatch(header));

    public static bool NamesSubjects(string header) => SubjectHeader().IsMatch(header);

    public static bool NamesTrials(string header) => TrialHeader().IsMatch(header);

    /// <summary>Whether something that the data say of each sample is named as ids are, or differs for each as ids do.</summary>
    public static bool MayBeIds(string name, string[] values) =>
        NamesIds(name)
        || (values.Length > 1 && values.Distinct().Count() == values.Length && !values.Any(IsFraction));

    private static bool IsFraction(string text) => LabelText.Number(text) is { } number && !double.IsInteger(number);

    private static string Canonical(string word) => char.IsAsciiDigit(word[0]) ? Unpadded(word) : word.ToUpperInvariant();

    private static string Unpadded(string digits) => digits.TrimStart('0') is { Length: > 0 } rest ? rest : "0";

    [GeneratedRegex(@"[0-9]+|[\p{L}\p{M}]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\.([A-Za-z][A-Za-z0-9]{1,3}|1D)$")]
    private static partial Regex Extension();

    [GeneratedRegex(@"(^|[\W_])(?i:ids?|name|file|filename|path|scan|eid|rid|ptid|uid|guid)$|[a-z]I[Dd]$")]
    private static partial Regex IdHeader();

    [GeneratedRegex(@"^(n|num|number)[\W_](?!id$)", RegexOptions.IgnoreCase)]
    private static partial Regex CountHeader();

    [GeneratedRegex(@"^(trial|epoch|sample|segment)s?[\W_]*(id|no|nr|num|number|index|idx)?\W*$", RegexOptions.IgnoreCase)]
    private static partial Regex TrialHeader();

    [GeneratedRegex(
        @"^(src_)?(subj?(ects?)?|participants?|patients?)[\W_]*(ids?|no|nr|num|number|code|name|key)?\W*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex SubjectHeader();
}
