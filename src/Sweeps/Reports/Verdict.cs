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

public static class Verdicts
{
    /// <summary>In points.</summary>
    public const double DefaultMargin = 2;

    /// <summary>As reports write it.</summary>
    public static string Text(this Verdict verdict) => verdict == Verdict.NotComparable ? "not comparable" : verdict.ToString().ToLowerInvariant();

    /// <summary>How many headline rows have each verdict.</summary>
    public static IReadOnlyList<KeyValuePair<Verdict, int>> Count(IEnumerable<ReportRow> rows) =>
        [.. rows.Where(row => row is { Headline: true, Verdict: not null }).CountBy(row => row.Verdict!.Value).OrderBy(count => count.Key)];

    internal static Verdict Of(double difference, Interval interval, double margin)
    {
        // A difference of exactly the margin, such as 0.87 − 0.85, must not fall outside it by rounding.
        margin *= 1 + 1e-12;
        return interval switch
        {
            _ when interval.Low >= -margin && interval.High <= margin => Verdict.Reproduced,
            { Low: > 0 } when difference > margin => Verdict.Higher,
            { High: < 0 } when difference < -margin => Verdict.Lower,
            _ => Verdict.Inconclusive,
        };
    }
}
