using SpdBench.Sweeps.Metrics;

namespace SpdBench.Sweeps.Reports;

/// <summary>The verdict that an interval gives at one margin, and what would settle an inconclusive one.</summary>
internal sealed record Decision(Verdict Verdict, string Reason, int? SeedsToSettle = null)
{
    /// <summary>More than this are as good as none.</summary>
    private const int MaxSeeds = 1000;

    /// <param name="margin">In the metric's own units.</param>
    public static Decision Of(Difference difference, double margin, string metric)
    {
        const string NoneWould = "no number of seeds would settle it";
        if (difference.Interval is not { } interval)
        {
            return new(
                Verdict.Inconclusive, $"{difference.Basis}; {(difference.SeedsRepeat ? NoneWould : "run three seeds or more")}");
        }

        var verdict = Verdicts.Of(difference.Value, interval, margin);
        var bound = Bound(margin, metric);
        var ninety = $"the 90% interval ({difference.Basis})";
        if (verdict is Verdict.Higher or Verdict.Lower)
        {
            return new(
                verdict,
                $"more than {bound} {(verdict == Verdict.Higher ? "above" : "below")} the paper, and {ninety} excludes 0");
        }

        if (difference.SeedsRepeat)
        {
            return new(Verdict.Inconclusive, $"the seeds all gave the same predictions, and so are one run; {NoneWould}");
        }

        if (verdict == Verdict.Reproduced)
        {
            return new(verdict, $"{ninety} lies within ±{bound}");
        }

        var more = MoreSeeds(difference, margin);
        var remedy = more is { } count
            ? $"about {count} more seed{(count == 1 ? "" : "s")} would settle it, if the means stay as they are"
            : difference.Forecast is null ? "two more seeds would show whether seeds can settle it"
            : $"{NoneWould}, since too much of the noise is the paper's or the data's";
        return new(verdict, $"{ninety} reaches past ±{bound}, but shows no clear difference of that size; {remedy}", more);
    }

    /// <summary>For a difference past the margin, from a recipe with settings that the paper does not give.</summary>
    public static Decision OfAssumedMiss(Difference difference, double margin, string metric) => new(
        Verdict.Inconclusive,
        $"more than {Bound(margin, metric)} {(difference.Value > 0 ? "above" : "below")} the paper, which is not held against it; "
        + "no number of seeds would settle it, since the cause may be the recipe's");

    /// <summary>A margin as pages write it, such as "2 points".</summary>
    public static string Bound(double margin, string metric) =>
        $"{margin * ScoreMetric.Scale(metric):G3}{(ScoreMetric.IsPercent(metric) ? " points" : "")}";

    /// <summary>Intervals only narrow with more seeds, so the least that settles it is found by halving.</summary>
    private static int? MoreSeeds(Difference difference, double margin)
    {
        bool Settles(int more) =>
            Verdicts.Of(difference.Value, difference.Forecast!(difference.Seeds + more), margin) != Verdict.Inconclusive;
        if (difference.Forecast is null || !Settles(MaxSeeds))
        {
            return null;
        }

        var tooFew = 0;
        var enough = MaxSeeds;
        while (enough - tooFew > 1)
        {
            var middle = (tooFew + enough) / 2;
            if (Settles(middle))
            {
                enough = middle;
            }
            else
            {
                tooFew = middle;
            }
        }

        return enough;
    }
}
