using SpdBench.Exports.Tables;
using SpdBench.Sweeps.Reports;

namespace SpdBench.Exports.Plots;

/// <summary>Every plot of a sweep under a name of its own, drawn only when it is reached.</summary>
internal static class SweepPlots
{
    public static async IAsyncEnumerable<Plot> All(SweepReport report, DetailLoader? details)
    {
        foreach (var (index, curve) in CurveTable.Of(report).Where(curve => curve.IsHeadline).Index())
        {
            if (DataCurvePlot.Of(curve) is { } plot)
            {
                yield return index == 0 ? plot : plot with { Name = $"{plot.Name}-{index + 1}" };
            }
        }

        var tables = ResultTable.Of(report).Where(table => !table.HeldOut && table.Rows.First().Headline).ToList();
        foreach (var (index, table) in tables.Index())
        {
            IEnumerable<Plot> Named(string suffix, params IEnumerable<Plot?> plots) =>
                plots.OfType<Plot>().Select(
                    plot => plot with { Name = $"{(index > 0 ? $"dataset-{index + 1}-" : "")}{plot.Name}{suffix}" })
                    .Select(plot => plot.WithNotes(table.Exposures()))
                    .Select(
                        plot => plot.WithWarnings([.. table.Checks.DistinctBy(check => check.Code).Select(check => check.Text)]));

            var subjects = SubjectTable.Of(report, table) is { } bySubject ? SubjectPlot.Of(bySubject) : null;
            foreach (var plot in Named("", ScorePlots.Comparison(table), ScorePlots.Time(table), subjects))
            {
                yield return plot;
            }

            var methods = details is null ? [] : await MethodRuns.Of(report, table)
                .ToAsyncEnumerable()
                .Select(async (runs, _, _) => await runs.PoolAsync(details))
                .ToListAsync();
            var ofEach = methods.SelectMany(
                (method, i) => Named($"-{i + 1}", RocPlots.OfClasses(method), ConfusionPlot.Of(method)));
            foreach (var plot in Named(
                "", [.. CurvePlots.OfMethods(table.Dataset, methods), RocPlots.OfMethods(table.Dataset, methods)]).Concat(ofEach))
            {
                yield return plot;
            }
        }
    }
}
