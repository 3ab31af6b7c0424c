using System.Text.Json.Serialization;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Sweeps.Reports;

public enum Verdict
{
    Reproduced,
    Higher,
    Lower,
    Inconclusive,

    [JsonStringEnumMemberName("not comparable")]
    NotComparable,
}

/// <param name="Text">Such as "3 reproduced".</param>
public sealed record VerdictCount(Verdict Verdict, string Text);

public static class Verdicts
{
    /// <summary>In points.</summary>
    public const double DefaultMargin = 2;

    /// <summary>As reports write it.</summary>
    public static string Text(this Verdict verdict) =>
        verdict == Verdict.NotComparable ? "not comparable" : verdict.ToString().ToLowerInvariant();

    /// <summary>With its caveats, as in "reproduced (method not checked)".</summary>
    public static string Text(this Verdict verdict, IReadOnlyList<string> caveats, bool provisional = false) =>
        verdict.Text() + (provisional ? " so far" : "") + (caveats.Count == 0 ? "" : $" ({string.Join(", ", caveats)})");

    /// <summary>
    /// How many of these rows have each verdict. Those with other caveats are counted apart, so that no count hides
    /// one.
    /// </summary>
    public static IReadOnlyList<VerdictCount> Count(IEnumerable<ReportRow> rows) =>
    [
        .. rows.Where(row => row.Verdict is not null)
            .CountBy(row => (Verdict: row.Verdict!.Value, Text: row.Verdict.Value.Text(row.Caveats)))
            .OrderBy(count => count.Key.Verdict).ThenBy(count => count.Key.Text, StringComparer.Ordinal)
            .Select(count => new VerdictCount(count.Key.Verdict, $"{count.Value} {count.Key.Text}")),
    ];

    internal static Verdict Of(double difference, Interval interval, double margin) => interval switch
    {
        _ when !IsBeyond(interval.Low, margin) && !IsBeyond(interval.High, margin) => Verdict.Reproduced,
        { Low: > 0 } when IsBeyond(difference, margin) => Verdict.Higher,
        { High: < 0 } when IsBeyond(difference, margin) => Verdict.Lower,
        _ => Verdict.Inconclusive,
    };

    /// <summary>A difference of exactly the margin, such as 0.87 − 0.85, must not fall outside it by rounding.</summary>
    internal static bool IsBeyond(double difference, double margin) => !(Math.Abs(difference) <= margin * (1 + 1e-12));
}
