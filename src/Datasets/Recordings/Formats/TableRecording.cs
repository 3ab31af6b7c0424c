using SpdBench.Datasets.Arrays;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Tables;
using SpdBench.Datasets.Validation;
using SpdBench.Inputs;
using SpdBench.Inputs.Text;

namespace SpdBench.Datasets.Recordings.Formats;

/// <summary>A recording saved as a table: a column for each channel, and a row for each moment. Values are taken as they stand.</summary>
internal sealed class TableRecording(Table table, double rate, DataFileContext file)
{
    private const int SampledRows = 200;

    private readonly TableRow[] _top = [.. table.Rows.Take(SampledRows)];

    public static Recording Open(DataFileContext file)
    {
        var spec = file.Spec;
        var rate = spec.SamplingRate ?? (ArrayRecording.NeedsRate(spec) || spec.HasEvents
            ? throw new InputException("a table does not say how fast it was sampled. Give 'sampling_rate', in Hz.")
            : 1);
        var rowsAreChannels = spec.Axes switch
        {
            null or [Axis.Times, Axis.Channels] => false,
            [Axis.Channels, Axis.Times] => true,
            _ => throw new InputException("a table's 'axes' are [times, channels], or [channels, times] if each row is a channel."),
        };
        string[] expected = rowsAreChannels ? [] : [.. spec.Channels ?? [], .. new[] { spec.EventChannel }.OfType<string>()];
        var reader = new TableRecording(
            NumberTable.Read(file.Path, file.Warnings, Array.FindAll(expected, name => !Numbers.IsNumber(name))), rate, file);
        return rowsAreChannels ? reader.ByRows() : reader.ByColumns();
    }

    private Recording ByRows()
    {
        var rows = table.Rows.Take(DataLimits.MaxChannels + 1).ToArray();
        Recording.ChannelCount(rows.Length);
        var first = rows.Any(row => !Numbers.IsNumber(row[0]) && !Numbers.IsMissing(row[0])) || table.Header is ["", ..] ? 1 : 0;
        DataLimits.CheckExpansion(
            (double)rows.Length * table.Width * sizeof(double), rows.Sum(row => (long)row.Count) * sizeof(double),
            "short rows are filled");
        double[] Signal(int channel) =>
            [.. Enumerable.Range(first, table.Width - first).Select(column => table.Number(rows[channel], column, double.NaN))];
        return new Recording(
            [.. rows.Select(row => Channel.Named(first == 0 ? "" : row[0], rate))], chosen => Array.ConvertAll(chosen, Signal));
    }

    private Recording ByColumns()
    {
        if (file.Spec.Axes is null && table.Header.Count == 0 && table.Rows.Take(table.Width + 1).Count() is var times
            && times <= table.Width)
        {
            AxisCheck.Run(table.Width, times, (column, row) => table.Number(_top[row], column, double.NaN), "[channels, times]", file);
        }

        Recording.ChannelCount(table.Width);
        var columns = file.Spec.Columns ?? new();
        int[] named = [.. columns.Ignore.Select(name => table.Column(name)), .. LabelColumns(columns)];
        Channel[] channels = [.. Enumerable.Range(0, table.Width).Select(column => Describe(column, named))];
        Recording? recording = null;
        recording = new Recording(channels, chosen => Read(chosen, recording!)) { ReadMarkers = Markers, EventSources = [] };
        return recording;
    }

    private IEnumerable<int> LabelColumns(ColumnNames columns) =>
        new[] { columns.Label, columns.Subject, columns.Session, columns.Split }.OfType<string>()
            .Select(name => table.Find(name)).OfType<int>();

    private Channel Describe(int column, int[] named)
    {
        var header = table.Header.ElementAtOrDefault(column);
        var channel = Channel.Named(header ?? "", rate);
        if (channel.Reason == ChannelKinds.Counter && file.Spec.SamplingRate is not null)
        {
            TimeColumn.CheckRate(header!, Values(column), rate, file);
        }

        return channel switch
        {
            _ when named.Contains(column) => channel.LeftOut("under 'columns'"),
            { Role: ChannelRole.Stimulus } => channel,
            _ when ChannelKinds.IsLabel(channel.Name) => channel with { Role = ChannelRole.Stimulus },
            _ when header == "" || !_top.Any(row => Numbers.IsNumber(row[column])) => channel.LeftOut("text or an index"),
            { Role: ChannelRole.Other } => channel,
            _ when ChannelKinds.IsBookkeeping(channel.Name) => channel.LeftOut("ids"),
            _ when table.Width > 2 && TimeColumn.Counts(Values(column), rate) => channel.LeftOut(ChannelKinds.Counter),
            _ => channel,
        };
    }

    private IEnumerable<double> Values(int column)
    {
        var mark = table.DecimalMark == DecimalMark.Comma ? DecimalMark.Comma : DecimalMark.Point;
        return _top.Select(row => Numbers.TryParse(row[column], mark)?.Value ?? double.NaN);
    }

    /// <summary>
    /// A recorder that is stopped while it writes leaves a last row with too few cells, the last of which may be cut too.
    /// </summary>
    private double[][] Read(int[] columns, Recording recording)
    {
        var signals = table.ReadColumns(columns, missing: double.NaN);
        if (signals.Any(signal => signal.Length > 1 && double.IsNaN(signal[^1])) && table.Rows.Last() is var last
            && last.Count < table.Width)
        {
            recording.Shortfall = $"line {last.Line} has {last.Count} of {table.Width} cells";
            return Array.ConvertAll(signals, signal => signal[..^1]);
        }

        return signals;
    }

    /// <summary>A code or a word starts an event where it differs from the row before, and lasts until the next change.</summary>
    private Annotation[] Markers(int column, bool zeroIsState)
    {
        var events = new List<Annotation>();
        var cell = "";
        var marker = "";
        var start = 0;
        var index = 0;
        void Close()
        {
            if (marker.Length > 0 && (marker != "0" || zeroIsState))
            {
                events.Add(new Annotation(start / rate, (index - start) / rate, marker));
            }
        }

        foreach (var row in table.Rows)
        {
            if (row[column] != cell)
            {
                cell = row[column];
                var next = Numbers.IsMissing(cell) ? "" : Numbers.IsNumber(cell) ? LabelText.Of(table.Number(row, column)) : cell;
                if (next != marker)
                {
                    Close();
                    marker = next;
                    start = index;
                }
            }

            index++;
        }

        Close();
        return [.. events];
    }
}
