using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Sweeps.Reports;

/// <summary>A row's runs scored as the paper's authors score.</summary>
/// <param name="Selection">
/// How much higher it is than the same runs' clean score, where the authors choose an epoch on the test set.
/// </param>
/// <param name="UsedForVerdict">Whether the paper's released code shows this scoring, so that the verdict rests on it.</param>
public sealed record PublishedScore(double Mean, double? Std, int N, string How, double? Selection, bool UsedForVerdict)
{
    /// <summary>Null when no run has such a score.</summary>
    internal static PublishedScore? Of(RowSource source, RowScores published, PaperScoring scoring)
    {
        if (published.Observations.Count == 0)
        {
            return null;
        }

        var summary = Summary.Of(published.Values());
        var scored = published.Observations.Select(each => (each.Seed, each.Fold)).ToHashSet();
        var clean = new RowScores(
            [.. source.Scores.Observations.Where(each => scored.Contains((each.Seed, each.Fold)))],
            new HashSet<long>(),
            seedsRepeat: false);
        var selection = scoring.Epoch == ScoredEpoch.Last || clean.Observations.Count == 0
            ? (double?)null
            : summary.Mean - clean.Values().Average();
        return new(summary.Mean, summary.N > 1 ? summary.Std : null, summary.N, scoring.How, selection, scoring.InReleasedCode);
    }
}
