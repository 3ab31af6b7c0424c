using SpdBench.Datasets.Arrays;
using SpdBench.Datasets.Binary;
using SpdBench.Inputs;
using Fields = System.Collections.Generic.IReadOnlyDictionary<string, SpdBench.Datasets.Arrays.Variable>;

namespace SpdBench.Datasets.Recordings.Formats;

/// <summary>Reads EEGLAB's <c>.set</c>, continuous or epoched, with its signals inside or in an <c>.fdt</c>.</summary>
internal static class EeglabFile
{
    public static Recording Open(string path) => FileErrors.Reading(path, () =>
    {
        var variables = MatFile.Read(path);
        var eeg = variables.GetValueOrDefault("EEG") is StructArray { Items: [var fields] } ? fields : variables;
        double Required(string name) => Number(eeg, name)
            ?? throw new InputException($"it has no '{name}', so it is not one EEGLAB data set. Save it with pop_saveset.");
        var count = Recording.ChannelCount(Required("nbchan"));
        var rate = Required("srate");
        var trials = (long)(Number(eeg, "trials") ?? 1);
        var times = (long)Required("pnts");
        var length = DataLimits.ArraySize(count, trials, times) is > 0 and var values
            ? values / count
            : throw new InputException("the recording has no samples.");
        var read = eeg.GetValueOrDefault("data") switch
        {
            NumericArray { Real: var data } when data.Length == values =>
                channels => Array.ConvertAll(channels, channel => Every(data, channel, count)),
            TextArray { Items: [var name] } => OpenSignals(Companion.Find(path, name, ".fdt"), count, length),
            _ => throw ByteReader.Damaged($"its 'data' does not hold {count} × {times} × {trials} values"),
        };
        var places = Rows(eeg, "chanlocs");
        Channel ChannelAt(int index) => places.ElementAtOrDefault(index) is { } place
            ? Channel.Named(Text(place, "labels"), rate, Text(place, "type"))
            : Channel.Named($"EEG {index:000}", rate);
        var events = Rows(eeg, "event").Where(row => Number(row, "latency") is not null).ToArray();
        var start = Number(eeg, "xmin") ?? 0;
        var epoched = trials > 1 || Rows(eeg, "epoch").Length == 1;
        return new Recording([.. Enumerable.Range(0, count).Select(ChannelAt)], read)
        {
            Annotations = epoched ? [] : [.. events.Select(
                row => new Annotation(Sample(row) / rate, (Number(row, "duration") ?? 0) / rate, Text(row, "type")))],
            Epochs = epoched
                ? new(start, NamesOfEpochs(events, (int)trials, times, -start * rate)) { ListsNeighbours = true }
                : null,
        };
    });

    /// <summary>For each epoch, all its events joined with slashes as in MNE, and then those nearest its time zero.</summary>
    private static string[][] NamesOfEpochs(Fields[] events, int trials, long times, double zero)
    {
        var byEpoch = events.ToLookup(row => Number(row, "epoch") - 1 ?? Math.Floor((Sample(row) + 0.5) / times));
        string[] NamesOf(int epoch)
        {
            double Distance(Fields row) => Math.Abs(Sample(row) - (epoch * times) - zero);
            var nearest = byEpoch[epoch].Min(Distance);
            static string Joined(IEnumerable<Fields> rows) => string.Join('/', rows.Select(row => Text(row, "type")));
            return [Joined(byEpoch[epoch]), Joined(byEpoch[epoch].Where(row => Distance(row) < nearest + 0.5))];
        }

        return [.. Enumerable.Range(0, trials).Select(epoch => byEpoch.Contains(epoch) ? NamesOf(epoch) : [])];
    }

    private static Func<int[], double[][]> OpenSignals(string path, int count, int length) =>
        FileErrors.Reading(path, reader =>
            new RecordLayout([.. Enumerable.Repeat(new Slot(NumberType.Float32, 1), count)]).Open(path, reader, 0, length));

    private static double[] Every(double[] values, int first, int step) =>
        [.. Enumerable.Range(0, values.Length / step).Select(index => values[first + (index * step)])];

    private static double Sample(Fields row) => Number(row, "latency")!.Value - 1;

    public static Fields[] Rows(Fields fields, string name) =>
        (fields.GetValueOrDefault(name) as StructArray)?.Items ?? [];

    public static double? Number(Fields fields, string name) =>
        fields.GetValueOrDefault(name) is NumericArray { Real: [var value] } && double.IsFinite(value) ? value : null;

    public static string Text(Fields fields, string name) =>
        fields.GetValueOrDefault(name)?.Texts().FirstOrDefault() ?? "";
}
