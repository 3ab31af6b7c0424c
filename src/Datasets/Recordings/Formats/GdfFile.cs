using SpdBench.Datasets.Binary;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Recordings.Formats;

/// <summary>Reads GDF 1 and 2. Events become annotations whose text is their code.</summary>
internal static class GdfFile
{
    public static Recording Open(string path) => FileErrors.Reading(path, reader =>
    {
        var version = reader.Text(8) is ['G', 'D', 'F', .. var digits] && LabelText.Number(digits) is { } number
            ? number
            : throw new InputException("this is not a GDF file: it does not start as they do.");
        var old = version < 1.9;
        reader.MoveTo(184);
        var start = old ? reader.Int64() : 256 * reader.UInt16();
        reader.MoveTo(236);
        var records = reader.Int64();
        var duration = version < 2.21 ? (double)reader.UInt32() / reader.UInt32() : reader.Number(NumberType.Float64);
        var count = Recording.ChannelCount(old ? reader.UInt32() : reader.UInt32() & 0xFFFF);
        var (names, slots) = start >= 256 * (count + 1)
            ? ReadSignals(reader, count, old)
            : throw ByteReader.Damaged($"a header of {start:N0} bytes does not fit {count} channels");
        var layout = new RecordLayout(slots);
        var (whole, shortfall) = layout.Fit(reader.Position + reader.Remaining - start, records);
        var eventsAreLost = whole < records;
        records = records == -1 || eventsAreLost ? whole : records;
        var read = layout.Open(path, reader, start, records);
        reader.Skip(eventsAreLost ? reader.Remaining : records * layout.RecordBytes);

        // A channel with no samples in a record keeps its values in the event table, and is not a signal.
        int[] signals = [.. Enumerable.Range(0, count).Where(index => slots[index].Count > 0)];
        return new Recording(
            [.. signals.Select(index => Channel.Named(names[index], slots[index].Count / duration))],
            channels => read([.. channels.Select(channel => signals[channel])]))
        {
            // OpenViBE marks the experiment's end after the last sample; MNE leaves that out too.
            Annotations = reader.Remaining == 0 ? [] : [.. ReadEvents(
                reader, version, slots.Max(slot => slot.Count) / duration).Where(note => note.Onset <= records * duration)],
            Shortfall = eventsAreLost ? $"{shortfall}, and its events, which follow them, are lost" : null,
        };
    });

    private static (string[] Names, Slot[] Slots) ReadSignals(ByteReader reader, int count, bool old)
    {
        (double, double)[] Ranges(NumberType type) => [.. reader.Numbers(type, count).Zip(reader.Numbers(type, count))];
        var names = reader.Texts(16, count);
        reader.Skip(80 * count);
        var units = Array.ConvertAll(reader.Texts(old ? 8 : 6, count), Channel.Microvolts);
        units = old ? units : [.. reader.Numbers(NumberType.UInt16, count)
            .Zip(units, (code, written) => code switch { 4256 => 1e6, 4274 => 1e3, 4275 => 1, 4276 => 1e-3, _ => written })];
        var physical = Ranges(NumberType.Float64);
        var digital = Ranges(old ? NumberType.Int64 : NumberType.Float64);
        reader.Skip(80 * count);
        var lengths = reader.Numbers(NumberType.UInt32, count);
        var types = reader.Numbers(NumberType.UInt32, count);
        return (names, [.. Enumerable.Range(0, count).Select(index => Slot.Ranged(
            TypeOf(types[index]),
            DataLimits.ArraySize((long)lengths[index]),
            physical[index],
            digital[index],
            ChannelKinds.IsStimulus(names[index]) ? 1 : units[index]))]);
    }

    private static NumberType TypeOf(double code) => code switch
    {
        >= 1 and <= 8 => NumberType.Of(1 << (((int)code - 1) / 2), code % 2 == 1 ? 'i' : 'u')!,
        16 => NumberType.Float32,
        17 => NumberType.Float64,
        279 => NumberType.Int24,
        _ => throw ByteReader.Damaged($"a channel has the unknown type {code}"),
    };

    private static Annotation[] ReadEvents(ByteReader reader, double version, double signalRate)
    {
        var first = reader.UInt32();
        var (rate, count) = version < 1.94 ? (first >> 8, reader.UInt32()) : (reader.Number(NumberType.Float32), first >> 8);
        rate = rate > 0 ? rate : signalRate;
        var positions = reader.Numbers(NumberType.UInt32, count);
        var codes = reader.Numbers(NumberType.UInt16, count);
        var hasDurations = (first & 2) != 0;
        reader.Skip(hasDurations ? 2 * count : 0);
        var durations = hasDurations ? reader.Numbers(NumberType.UInt32, count) : new double[count];
        return [.. positions.Select((position, index) =>
            new Annotation((position - 1) / rate, Math.Max(durations[index], 1) / rate, LabelText.Of(codes[index])))];
    }
}
