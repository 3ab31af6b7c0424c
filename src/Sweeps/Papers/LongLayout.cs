using SpdBench.Inputs;
using SpdBench.Inputs.Text;

namespace SpdBench.Sweeps.Papers;

/// <summary>A table with one figure to a row.</summary>
internal static class LongLayout
{
    /// <summary>
    /// The column of figures: headed "mean" or the like, or by a metric when a column of deviations goes with it.
    /// </summary>
    public static int? MeanColumn(Table table)
    {
        var metrics = Enumerable.Range(0, table.Header.Count)
            .Where(column => Headings.FindMetric(table.Header[column]) is not null)
            .ToList();
        return Headings.Find(table, Headings.Config) is null
            ? null
            : Headings.Find(table, Headings.Mean) ?? (metrics is [var only] ? only : null);
    }

    public static IEnumerable<Entry> Read(Table table, int mean, IEnumerable<TableRow> rows, PaperImportOptions options)
    {
        int? Column(params string[] words) => Headings.Find(table, words);
        var dataset = Column(Headings.Dataset);
        var config = Column(Headings.Config);
        var metric = Column("metric");
        var std = Column(Headings.Std);

        // Beside a column such as Accuracy, "SE" is as likely the sensitivity.
        var takesSe = options.StandardErrors || Headings.Is(table.Header[mean], Headings.Mean);
        var error = Column(Headings.StandardError) ?? (takesSe ? Column("se") : null);
        var isMeanWithError = Headings.Is(table.Header[mean], Headings.MeanWithError);
        var evidence = Column("evidence");
        var max = Column(Headings.Max);
        var n = Column(Headings.Count);
        var spread = Column("spread_over");
        var seconds = Column(Headings.EpochSeconds);
        var note = Column("note", "notes");
        var samples = Column("samples");
        var classes = Column("classes");
        var protocol = Column("protocol");
        var epochs = Column("epochs");
        var fold = Column("fold");
        var subject = Column("subject");
        var usualMetric = Headings.FindMetric(table.Header[mean]) ?? options.Metric ?? "accuracy";
        var percent = Headings.SaysPercent(table.Header[mean]);
        var datasetName = options.Dataset;
        foreach (var row in rows.Select(row => new RowReader(table, row)))
        {
            // A name that spans several rows is written in the first of them only.
            datasetName = row.Text(dataset) ?? datasetName;
            if (row.Figure(mean) is not { } figure)
            {
                continue;
            }

            var conditions = new PaperDataset
            {
                Name = datasetName ?? throw table.Error(row.Row, PaperImport.NoDataset),
                Samples = row.Count(samples),
                Classes = row.Count(classes),
                Protocol = row.Protocol(protocol),
                Budget = row.Count(epochs) is { } count ? new() { ["epochs"] = count } : null,
            };
            var metricName = InputException.At(row.Place, () => Headings.ReadMetric(row.Text(metric) ?? usualMetric));
            var deviation = row.Figure(std)?.Mean;
            var standardError = deviation is null ? row.Figure(error)?.Mean : null;
            yield return new(
                row.Place,
                conditions,
                row.Row[config!.Value],
                metricName,
                figure with { Std = deviation ?? standardError ?? figure.Std },
                percent)
            {
                Max = row.Figure(max)?.Mean,
                IsStandardError = error is not null ? standardError is not null : isMeanWithError ? true : null,
                Evidence = row.Evidence(evidence),
                N = row.Count(n),
                SpreadOver = row.Spread(spread)
                    ?? (row.Text(fold) is null && row.Text(subject) is not null ? Spread.Subjects : null),
                EpochSeconds = row.Figure(seconds)?.Mean.Figure,
                Fold = row.Text(fold) ?? row.Text(subject),
                Note = row.Text(note),
            };
        }
    }
}
