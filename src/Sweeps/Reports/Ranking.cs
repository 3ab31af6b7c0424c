namespace SpdBench.Sweeps.Reports;

/// <summary>Whether methods came out in the paper's order, on a data set's headline metric.</summary>
/// <param name="Paper">The methods that both have, the best first.</param>
/// <param name="Pairs">Pairs of methods that the paper does not tie.</param>
/// <param name="Kept">Those of them that are in the same order here.</param>
public sealed record Ranking(
    string Dataset, string Metric, IReadOnlyList<string> Paper, IReadOnlyList<string> Ours, int Pairs, int Kept)
{
    public bool Held => Kept == Pairs;

    public string Describe() => Held
        ? $"The paper's ranking of {Paper.Count} methods held."
        : $"{Kept} of {Pairs} pairs of methods kept the paper's order. "
            + (Paper[0] == Ours[0]
                ? $"{Ours[0]} is still the best."
                : $"The best is {Ours[0]} here, and {Paper[0]} in the paper.");

    /// <summary>Null where fewer than two of a data set's headline rows can be compared.</summary>
    internal static Ranking? Of(IEnumerable<ReportRow> datasetRows)
    {
        var rows = datasetRows.Where(
            row => row is { Headline: true, Mean: not null, Paper: not null, Verdict: not Verdict.NotComparable }).ToList();
        if (rows.Count < 2)
        {
            return null;
        }

        var sign = Metrics.ScoreMetric.HigherIsBetter(rows[0].Metric) ? -1 : 1;
        var published = rows.OrderBy(row => sign * row.Paper!.Mean).ToList();
        int pairs = 0, kept = 0;
        for (var i = 0; i < published.Count; i++)
        {
            for (var j = i + 1; j < published.Count; j++)
            {
                var ordered = published[i].Paper!.Mean != published[j].Paper!.Mean;
                pairs += ordered ? 1 : 0;
                kept += ordered && sign * published[i].Mean < sign * published[j].Mean ? 1 : 0;
            }
        }

        return new(
            rows[0].Dataset,
            rows[0].Metric,
            published.ConvertAll(row => row.Config),
            [.. published.OrderBy(row => sign * row.Mean).Select(row => row.Config)],
            pairs,
            kept);
    }
}
