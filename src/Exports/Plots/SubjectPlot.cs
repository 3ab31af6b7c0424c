using SpdBench.Exports.Drawing;
using SpdBench.Exports.Tables;
using SpdBench.Sweeps.Metrics;

namespace SpdBench.Exports.Plots;

/// <summary>Every method's score on every subject.</summary>
public static class SubjectPlot
{
    private const int MaxSubjects = 120;

    public static Plot Of(SubjectTable table, RunLinks? links = null)
    {
        var metric = table.Source.MetricName;
        var scale = ScoreMetric.Scale(metric);
        var lines = table.Lines.Take(MaxSubjects).ToList();
        var scores =
            lines.SelectMany(line => line.Cells).OfType<SubjectCell>().Select(cell => cell.Point.Value * scale);
        var rowHeight = Math.Clamp(330.0 / lines.Count, 18, 40);
        var chart = new Chart(
            $"{table.Source.Dataset}: each {table.UnitName}",
            Axis.Covering(ScoreMetric.Label(metric), scores),
            lines.ConvertAll(line => line.Subject),
            rowHeight);
        foreach (var (column, method) in table.Methods.Index())
        {
            // Each method has its own height in a row, so that equal scores stay apart.
            var style = chart.Begin(column);
            var offset = (rowHeight - 10) * (((column + 0.5) / table.Methods.Count) - 0.5);
            foreach (var (row, line) in lines.Index().Where(line => line.Item.Cells[column] is not null))
            {
                var cell = line.Cells[column]!;
                var x = chart.X(cell.Point.Value * scale);
                var gap = cell.IsWhole ? "" : ", without some of its runs";
                Canvas.Explain(
                    style.Mark(chart.Canvas, x, chart.Y(row) + offset, 4, cell.IsWhole ? 1 : 0.4),
                    $"{method.Config}, {cell.Point.Text}: {cell.Score}{gap}",
                    links?.Invoke(method.Config, cell.Point));
            }
        }

        chart.Legend(table.Methods.Select(method => method.Config));
        var faint = table.HasGaps ? " A faint mark lacks some of its runs." : "";
        var omitted = table.Lines.Count > lines.Count
            ? $" The first {lines.Count} of {table.Lines.Count} {table.UnitName}s."
            : "";
        return new(
            "subjects",
            chart.Title,
            $"Each {table.UnitName}'s mean over its runs.{faint}{omitted}{table.Omitted}",
            chart.Canvas);
    }
}
