namespace SpdBench.Sweeps.Reports;

/// <summary>One configuration's scores against the amount of training data.</summary>
/// <param name="Points">From the least data to the most.</param>
public sealed record DataCurve(
    string Dataset, string Config, string Metric, CurveAxis Over, IReadOnlyList<DataCurvePoint> Points)
{
    internal static List<DataCurve> Of(SweepOutline outline, IEnumerable<ReportRow> rows)
    {
        var places = outline.Datasets.ToDictionary(dataset => dataset.Name, dataset => dataset.Curve);

        // From the most data down, since every configuration is there, in the sweep's order.
        var curves =
            from row in rows
            let place = places[row.Dataset]
            where place is not null
            group (Place: place, Row: row) by place.Dataset into dataset
            from line in dataset.OrderByDescending(each => each.Place.Amount)
                .GroupBy(each => (each.Row.Config, each.Row.Metric))
            select new DataCurve(
                dataset.Key,
                line.Key.Config,
                line.Key.Metric,
                line.First().Place.Over,
                [.. line.Reverse().Select(each => DataCurvePoint.Of(each.Place, each.Row))]);
        return [.. curves];
    }
}

/// <param name="Amount">As the protocol gives it.</param>
/// <param name="Dataset">The name under which the report's rows have this point.</param>
public sealed record DataCurvePoint(double Amount, string Dataset, double? Mean, double? Std, int N)
{
    internal static DataCurvePoint Of(CurvePlace place, ReportRow row) =>
        new(place.Amount, row.Dataset, row.Mean, row.Std, row.N);
}
