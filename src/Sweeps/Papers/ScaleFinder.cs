using SpdBench.Inputs;
using SpdBench.Inputs.Text;
using SpdBench.Sweeps.Metrics;

namespace SpdBench.Sweeps.Papers;

/// <summary>Settles whether a table's scores are percentages or fractions, and refuses to guess where it has both.</summary>
internal sealed class ScaleFinder
{
    private readonly Dictionary<string, bool> _percentByMetric;

    public ScaleFinder(IEnumerable<Entry> entries, ScoreScale? stated) => _percentByMetric = entries
        .Where(entry => ScoreMetric.HigherIsBetter(entry.Metric) && !entry.Figure.Mean.Percent)
        .GroupBy(entry => entry.Metric)
        .ToDictionary(metric => metric.Key, metric => IsPercent(metric.Key, [.. metric], stated));

    /// <summary>One of an entry's numbers as it is stored. Its deviation and maximum follow its mean.</summary>
    public double? Read(Entry entry, WrittenNumber? number) => number is not { } written ? null
        : written.Percent || entry.Figure.Mean.Percent || _percentByMetric.GetValueOrDefault(entry.Metric)
            ? Math.Round(written.Figure / 100, 15)
        : written.Figure;

    private static bool IsPercent(string metric, List<Entry> entries, ScoreScale? stated)
    {
        var large = entries.Find(entry => entry.Figure.Mean.Figure > 1);
        var small = entries.Find(entry => entry.Figure.Mean.Figure is > 0 and <= 1);
        var headed = entries.TrueForAll(entry => entry.HeadedPercent);

        // κ and R² are printed as they are even in tables of percentages.
        if (!ScoreMetric.IsPercent(metric) && large is null)
        {
            return false;
        }

        if (stated is null && small is not null && headed == (large is null))
        {
            var value = small.Figure.Mean.Figure;
            var doubt = large is null
                ? "its heading says percent, yet no score is above 1"
                : $"line {large.Place.Line} has {large.Figure.Mean.Figure}";
            throw new InputException(
                $"{value} is ambiguous: it could be {value * 100:G6}% or {value}%, since {doubt}. Write the scores with percent signs, or set the scale to percent or fraction.", small.Place);
        }

        return stated is null ? large is not null || headed : stated == ScoreScale.Percent;
    }
}
