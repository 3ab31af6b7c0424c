using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Sweeps.Reports;

/// <summary>What a row's mean is when the labels are shuffled.</summary>
/// <param name="N">The shuffles whose runs have all succeeded.</param>
/// <param name="P">
/// (1 + the shuffles that score at least as well)/(1 + n). Null while runs are to come, or if one on the true labels
/// has no result.
/// </param>
/// <param name="How">Completes "The labels are shuffled …".</param>
public sealed record ChanceLevel(double? Mean, double? Std, int N, double? P, string How)
{
    /// <summary>Means of the same scores in another order may differ by this share, and are a tie.</summary>
    private const double Tie = 1e-12;

    /// <summary>The row with its chance level, and a note on how to read it.</summary>
    /// <param name="shuffles">The same row for each shuffle.</param>
    internal static ReportRow AddTo(
        ReportRow row, RowSource source, PermutationTest test, IReadOnlyList<RowSource> shuffles)
    {
        static bool IsWhole(RunGroup runs) => runs is { Pending: 0, Failed: 0, Cancelled: 0 };
        double[] means = [.. shuffles.Where(shuffle => IsWhole(shuffle.Runs))
            .Select(shuffle => shuffle.Scores.Values())
            .Where(values => values.Length > 0)
            .Select(values => Summary.Of(values).Mean)];
        var pending = source.Runs.Pending > 0 || shuffles.Any(shuffle => shuffle.Runs.Pending > 0);
        var summary = means.Length > 0 ? Summary.Of(means) : (Summary?)null;
        var p = !pending && IsWhole(source.Runs) && means.Length > 0 && row.Mean is { } mean
            ? PValue(mean, means, ScoreMetric.HigherIsBetter(row.Metric))
            : (double?)null;

        var times = ReportBuilder.Count(test.Shuffles, "time");
        List<string> notes = [$"chance is the same score with the labels shuffled {test.How}, {times}"];
        if (pending)
        {
            notes.Add("p comes when all runs have ended");
        }
        else if (!IsWhole(source.Runs))
        {
            notes.Add("there is no p, since runs on the true labels have no result");
        }
        else if (means.Length < test.Shuffles)
        {
            notes.Add(
                $"{test.Shuffles - means.Length} of the shuffles have no whole score, and are left "
                + "out of chance and p");
        }

        return row with
        {
            Chance = new(summary?.Mean, means.Length > 1 ? summary?.Std : null, means.Length, p, test.How),
            Notes = [.. row.Notes, .. notes],
        };
    }

    private static double PValue(double score, double[] shuffled, bool higherIsBetter)
    {
        var sign = higherIsBetter ? 1 : -1;
        var asGood = shuffled.Count(other => sign * (other - score) >= -Tie * Math.Abs(score));
        return (1.0 + asGood) / (1 + shuffled.Length);
    }
}
