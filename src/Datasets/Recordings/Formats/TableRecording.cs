using SpdBench.Datasets.Arrays;
using SpdBench.Datasets.Labels;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Tables;
using SpdBench.Datasets.Validation;
using SpdBench.Inputs;
using SpdBench.Inputs.Text;

namespace SpdBench.Datasets.Recordings.Formats;

/// <summary>
/// A recording saved as a table: a column for each channel, and a row for each moment. Values are taken as they stand.
/// </summary>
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
            _ => throw new InputException(
                "a table's 'axes' are [times, channels], or [channels, times] if each row is a channel."),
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
            AxisCheck.Run(
                table.Width, times, (column, row) => table.Number(_top[row], column, double.NaN), "[channels, times]", file);
        }

        Recording.ChannelCount(table.Width);
        var columns = file.Spec.Columns ?? new();
        int[] named = [.. columns.Ignore.Select(name => table.Column(name)), .. LabelColumns(columns)];
        Channel[] channels = [.. Enumerable.Range(0, table.Width).Select(column => Describe(column, named))];
        WarnOfSignalsLeftOut(channels, named);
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

    /// <summary>Without EEG, a column such as <c>Target</c> or <c>Response_inhibition</c> may be a brain region.</summary>
    private void WarnOfSignalsLeftOut(Channel[] channels, int[] named)
    {
        var spec = file.Spec;
        if (spec.Channels is not null || channels.Any(channel => ChannelKinds.IsEeg(channel.Name)))
        {
            return;
        }

        string[] stated = [.. spec.Bads ?? [], spec.EventChannel ?? ""];
        string[] doubtful =
        [
            .. ChannelKinds.InContext(channels)
                .Where((channel, column) => channel.Role != ChannelRole.Signal && !named.Contains(column)
                    && VariesAsSignal(column))
                .Select(channel => channel.Name)
                .Where(name => name != "" && !stated.Any(other => ChannelNames.Find([name], other) is not null)),
        ];
        if (doubtful.Length > 0)
        {
            file.Warnings.Add(
                $"{LabelText.List(doubtful)} were left out for their names, although their values vary as signals do. "
                + "List all the wanted ones under 'channels', or these under 'bads'.");
        }
    }

    private bool VariesAsSignal(int column)
    {
        double[] values = [.. Values(column).Where(double.IsFinite)];
        double[] steps = [.. values.Zip(values.Skip(1), (before, after) => after - before)];
        return !values.All(double.IsInteger)
            && 5 * steps.Count(step => step > 0) > steps.Length
            && 5 * steps.Count(step => step < 0) > steps.Length;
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
        return file.Spec.Every is null ? PartedByTrial(events, column) : [.. events];
    }

    /// <summary>Neighbouring trials of one class show no change of label; only their numbers part them.</summary>
    private Annotation[] PartedByTrial(List<Annotation> events, int markers)
    {
        bool NumbersTrials(int column) =>
            IdText.NamesTrials(table.Header[column]) && ChannelKinds.IsBookkeeping(table.Header[column]);
        var trials = Enumerable.Range(0, table.Header.Count).Except([markers]).FirstOrDefault(NumbersTrials, -1);
        if (trials < 0)
        {
            return [.. events];
        }

        var starts = ChangesIn(trials);
        int Row(double seconds) => (int)Math.Round(seconds * rate);
        int[] Inside(Annotation note)
        {
            var next = starts.BinarySearch(Row(note.Onset) + 1);
            var end = starts.BinarySearch(Row(note.Onset + note.Duration));
            return [.. starts[(next < 0 ? ~next : next)..(end < 0 ? ~end : end)]];
        }

        IEnumerable<Annotation> Parts(Annotation note)
        {
            int[] edges = [Row(note.Onset), .. Inside(note), Row(note.Onset + note.Duration)];
            return edges.Zip(edges.Skip(1), (start, end) => new Annotation(start / rate, (end - start) / rate, note.Text));
        }

        bool IsEdge(double seconds) => starts.BinarySearch(Row(seconds)) >= 0;
        if (events.TrueForAll(note => IsEdge(note.Onset) && IsEdge(note.Onset + note.Duration)))
        {
            return [.. events.SelectMany(Parts)];
        }

        if (events.Count(note => file.Events?.KeyOf(note.Text) is not null && Inside(note).Length > 0) is > 0 and var merged)
        {
            file.Warnings.Count(
                $"events that last into another '{table.Header[trials]}' and give one epoch only; mark the start of each trial",
                file.Name,
                merged);
        }

        return [.. events];
    }

    /// <summary>The rows at which a column takes a new value, from the first, and then the number of rows.</summary>
    private List<int> ChangesIn(int column)
    {
        var changes = new List<int>();
        string? before = null;
        var index = 0;
        foreach (var cell in table.Rows.Select(row => row[column]))
        {
            if (cell != before)
            {
                changes.Add(index);
                before = cell;
            }

            index++;
        }

        changes.Add(index);
        return changes;
    }
}
