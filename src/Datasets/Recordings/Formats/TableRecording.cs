using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Tables;
using SpdBench.Inputs;
using SpdBench.Inputs.Text;

namespace SpdBench.Datasets.Recordings.Formats;

/// <summary>A recording saved as a table: a column for each channel, and a row for each moment. Values are taken as they stand.</summary>
internal static class TableRecording
{
    public static Recording Open(string path, DatasetSpec spec)
    {
        var rate = spec.SamplingRate ?? throw new InputException("a table does not say how fast it was sampled. Give 'sampling_rate', in Hz.");
        var table = NumberTable.Read(path, [.. spec.Channels ?? [], .. new[] { spec.EventChannel }.OfType<string>()]);
        Recording.ChannelCount(table.Width);
        var top = table.Rows.Take(100).ToArray();
        Channel[] channels = [.. Enumerable.Range(0, table.Width).Select(column => Channel.Named(table.Header.ElementAtOrDefault(column) ?? "", rate))];
        int[] marked = spec.EventChannel is { } name
            ? [ChannelNames.IndexOf(ChannelNames.Unique(channels.Select(channel => channel.Name)), name)]
            : [.. Enumerable.Range(0, channels.Length).Where(column => channels[column].Role == ChannelRole.Stimulus)];
        bool IsSignal(int column) => channels[column].Role == ChannelRole.Signal && !marked.Contains(column)
            && table.Header.ElementAtOrDefault(column) != "" && top.Any(row => Numbers.IsNumber(row[column]));
        return new Recording(
            [.. channels.Select((channel, column) => channel with { Role = IsSignal(column) ? ChannelRole.Signal : ChannelRole.Other })],
            columns => table.ReadColumns(columns, missing: double.NaN))
        {
            Annotations = [.. marked.SelectMany(column => Markers(table, column, rate))],
        };
    }

    /// <summary>A code or a word starts an event where it differs from the row before. Zero and empty cells mean none.</summary>
    private static IEnumerable<Annotation> Markers(Table table, int column, double rate)
    {
        var (cell, previous) = ("", "");
        foreach (var (index, row) in table.Rows.Index())
        {
            if (row[column] == cell)
            {
                continue;
            }

            cell = row[column];
            var marker = Numbers.IsMissing(cell) ? "" : !Numbers.IsNumber(cell) ? cell : table.Number(row, column) is not 0 and var code ? LabelText.Of(code) : "";
            if (marker.Length > 0 && marker != previous)
            {
                yield return new Annotation(index / rate, 0, marker);
            }

            previous = marker;
        }
    }
}
