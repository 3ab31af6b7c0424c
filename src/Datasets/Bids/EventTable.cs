using SpdBench.Datasets.Events;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Recordings;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Tables;
using SpdBench.Inputs.Text;

namespace SpdBench.Datasets.Bids;

/// <summary>Reads an <c>events.tsv</c>, whose onsets are in seconds from the recording's first sample.</summary>
internal static class EventTable
{
    /// <summary>
    /// A source for each column that may name the events. Others are used only when named, since they may count trials.
    /// </summary>
    public static IEnumerable<EventSource> Read(string path, DataFileContext file)
    {
        var table = NumberTable.Open(path, file.Warnings, "onset", "duration");
        var onset = table.Column("onset");
        var duration = table.Find("duration");
        var type = table.Find("trial_type");
        var rows = table.Rows.Take(DataLimits.MaxSamples + 1).ToList();
        if (rows.Count > DataLimits.MaxSamples)
        {
            throw table.Error(rows[^1], $"it has more than {DataLimits.MaxSamples:N0} events, which is the limit.");
        }

        if (rows.RemoveAll(row => Numbers.IsMissing(row[onset])) is > 0 and var untimed)
        {
            file.Warnings.Count("rows of events.tsv passed over because they have no onset", Path.GetFileName(path), untimed);
        }

        Annotation EventOf(TableRow row, int column)
        {
            var seconds = duration is null ? 0 : table.Number(row, duration.Value, missing: 0);
            var meaning = type is null || type == column ? "" : ColumnNames.Text(row[type.Value]);
            return new(
                table.Number(row, onset), seconds, ColumnNames.Text(row[column]))
            { Meaning = meaning == "" ? null : meaning };
        }

        var hint = $"To use another column of events.tsv, name it under 'event_column': {LabelText.List(table.Header)}.";
        EventSource SourceOf(int column) => new(
            EventOrigin.EventsTsv,
            $"the column '{table.Header[column]}' of events.tsv",
            [.. rows.Select(row => EventOf(row, column)).Where(note => note.Text.Length > 0)])
        {
            Hint = hint,
        };

        int[] columns = file.Spec.EventColumn is { } named
            ? [table.Column(named)]
            : [.. new[] { type, table.Find("value") }.OfType<int>()];
        var sources = columns.Select(SourceOf).DefaultIfEmpty(
            new EventSource(EventOrigin.EventsTsv, "events.tsv", []) { Hint = hint }).ToList();
        if (type is not null && !columns.Contains(type.Value))
        {
            // Bad stretches and boundaries count whichever column names the events.
            sources.Add(SourceOf(type.Value) with { Origin = null });
        }

        return sources;
    }
}
