using SpdBench.Sweeps;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Reports;

namespace SpdBench.Exports.Tables;

/// <summary>The methods on one data set and metric, with a column for each amount of training data.</summary>
public sealed class CurveTable
{
    private readonly List<ResultTable> _points;

    private CurveTable(List<DataCurve> curves, IReadOnlyList<ResultTable> tables)
    {
        Curves = curves;
        var points = curves.SelectMany(curve => curve.Points).DistinctBy(point => point.Amount)
            .OrderBy(point => point.Amount);
        Amounts = [.. points.Select(point => point.Amount)];
        _points = [.. points.Select(point =>
            tables.First(table => !table.HeldOut && table.Dataset == point.Dataset && table.MetricName == MetricName))];
    }

    public IReadOnlyList<DataCurve> Curves { get; }

    public IReadOnlyList<double> Amounts { get; }

    public string Dataset => Curves[0].Dataset;

    public string MetricName => Curves[0].Metric;

    public bool IsHeadline => _points[0].Rows.First().Headline;

    /// <summary>What the amounts count.</summary>
    public string Quantity => Curves[0].Over == CurveAxis.Calibration ? "calibration trials of each class"
        : AreFractions ? "share of the training set (%)"
        : "training samples";

    /// <summary>The factor from an amount to the one shown.</summary>
    public double Scale => AreFractions ? 100 : 1;

    public string Title => $"{Dataset}: {ScoreMetric.Label(MetricName)} against {Quantity}";

    /// <summary>What the standard deviations are over.</summary>
    public string Spread => _points[0].CountHeading.ToLowerInvariant();

    public IReadOnlyList<string> Headings => ["Method", .. Amounts.Select(amount => $"{Scale * amount:G10}")];

    /// <summary>Each method's name, and then its scores.</summary>
    public IEnumerable<string[]> Lines => Curves.Select(curve => (string[])[curve.Config, .. Amounts.Select(amount =>
        curve.Points.FirstOrDefault(point => point.Amount == amount) is { } point
            ? ScoreMetric.Format(MetricName, point.Mean, point.Std)
            : "")]);

    private bool AreFractions => new CurvePlace(Dataset, Curves[0].Over, Amounts[^1]).IsFraction;

    public static IReadOnlyList<CurveTable> Of(SweepReport report)
    {
        var tables = report.Curves.Count == 0 ? [] : ResultTable.Of(report);
        return [.. report.Curves.GroupBy(
            curve => (curve.Dataset, curve.Metric), (_, curves) => new CurveTable([.. curves], tables))];
    }

    /// <summary>Whether a table is one of its columns.</summary>
    public bool Has(ResultTable table) =>
        _points.Exists(point => point.Dataset == table.Dataset && point.MetricName == table.MetricName);

    /// <summary>What should make a reader doubt some point, in short. The points' own tables say it in full.</summary>
    public IEnumerable<string> Warnings()
    {
        var rows = _points.SelectMany(point => point.Rows).ToList();
        foreach (var code in rows.SelectMany(row => row.Checks).Distinct())
        {
            yield return $"Check {code}: see the table of each amount";
        }

        if (rows.Exists(row => row.Pending > 0 || row.Failed > 0))
        {
            yield return "Some runs have no result, and are left out";
        }
    }

    /// <summary>
    /// What was seen of the test subject besides the labels that the amounts count, and why a cell is empty.
    /// </summary>
    public IEnumerable<string> Notes()
    {
        var adapting =
            from point in _points.Zip(Headings.Skip(1), (table, amount) => (Table: table, Amount: amount))
            from row in point.Table.Rows
            where row.Saw?.Unlabelled == true
            group point.Amount by row.Config into amounts
            let at = amounts.Count() == Amounts.Count ? "" : $" at {string.Join(", ", amounts)}"
            group amounts.Key by at into configs
            select $"{string.Join(", ", configs)}: saw unlabelled samples of the test subject{configs.Key}";
        var lacking = Curves.Where(curve => curve.Points.Count < Amounts.Count).Select(curve => curve.Config).ToList();
        return lacking.Count == 0
            ? adapting
            : adapting.Append($"{string.Join(", ", lacking)}: cannot run without calibration");
    }

    /// <summary>All that is printed under the table. None ends in a full stop.</summary>
    public IEnumerable<string> Footnotes() => Warnings().Concat(Notes());
}
