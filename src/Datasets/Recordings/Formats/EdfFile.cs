using SpdBench.Datasets.Binary;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Recordings.Formats;

/// <summary>Reads EDF, EDF+ and their 24-bit kin BDF and BDF+. A file of annotations alone has no channels.</summary>
internal static class EdfFile
{
    private const int BlockBytes = 256;

    public static Recording Open(string path) => FileErrors.Reading(path, reader =>
    {
        var type = reader.Bytes(8) switch
        {
            [0xFF, (byte)'B', (byte)'I', (byte)'O', ..] => NumberType.Int24,
            [(byte)'0', (byte)' ' or 0, ..] => NumberType.Int16,
            _ => throw new InputException("this is not an EDF or BDF file: it does not start as they do."),
        };
        reader.MoveTo(184);
        var headerBytes = Number(reader, 8);
        var interrupted = reader.Text(44) is [_, _, _, '+', 'D', ..];
        var promised = Number(reader, 8);
        var duration = Number(reader, 8);
        var count = Recording.ChannelCount(Number(reader, 4));
        if (headerBytes != (count + 1) * BlockBytes)
        {
            throw ByteReader.Damaged($"a header of {headerBytes:N0} bytes does not fit {count} channels");
        }

        var (names, slots) = ReadSignals(reader, count, type);
        var layout = new RecordLayout(slots);
        var start = (long)headerBytes;
        reader.MoveTo(start);

        // A recorder that was not stopped properly leaves the count at −1.
        var (records, shortfall) = layout.Fit(reader.Remaining, (long)Math.Min(promised, int.MaxValue));
        var read = layout.Open(path, reader, start, records);
        var holdsNotes = Enumerable.Range(0, count).ToLookup(index => names[index] is "EDF Annotations" or "BDF Annotations");
        int[] signals = [.. holdsNotes[false].Where(index => slots[index].Count > 0)];
        var notes = holdsNotes[true].Where(index => slots[index].Count > 0)
            .Select(index => (Offset: start + slots.Take(index).Sum(slot => slot.Bytes), slots[index].Bytes))
            .ToArray();
        var annotations = new EdfAnnotations(duration);
        for (var record = 0; record < records && notes.Length > 0; record++)
        {
            foreach (var (index, (offset, bytes)) in notes.Index())
            {
                reader.MoveTo(offset + (record * layout.RecordBytes));
                annotations.Add(reader.Bytes(bytes), keepsTime: index == 0);
            }
        }

        return new Recording(
            [.. signals.Select(index => Channel.Named(names[index], slots[index].Count / duration))],
            channels => read([.. channels.Select(channel => signals[channel])]))
        {
            Records = new((int)records, [.. signals.Select(index => slots[index].Count)], (channels, first, taken, into) => FileErrors.Reading(path, file =>
            {
                file.MoveTo(start + (first * layout.RecordBytes));
                layout.Fill(file, taken, [.. channels.Select(channel => signals[channel])], into, 0);
                return into;
            })),
            Annotations = annotations.OnSampleClock(interrupted && signals.Length > 0),
            Shortfall = shortfall,
        };
    });

    private static (string[] Names, Slot[] Slots) ReadSignals(ByteReader reader, int count, NumberType type)
    {
        T[] Each<T>(Func<T> field) => [.. Enumerable.Range(0, count).Select(_ => field())];
        (double, double)[] Ranges() => [.. Each(() => Number(reader, 8)).Zip(Each(() => Number(reader, 8)))];
        var names = reader.Texts(16, count);
        reader.Skip(80 * count);
        var units = reader.Texts(8, count);
        var physical = Ranges();
        var digital = Ranges();
        reader.Skip(80 * count);
        var lengths = Each(() => DataLimits.ArraySize((long)Number(reader, 8)));
        Slot SlotOf(int index) => !ChannelKinds.IsStimulus(names[index])
            ? Slot.Ranged(type, lengths[index], physical[index], digital[index], Channel.Microvolts(units[index]))
            : type == NumberType.Int24
                ? new Slot(NumberType.BiosemiTrigger, lengths[index])
                : Slot.Ranged(type, lengths[index], physical[index], digital[index], 1);
        return (names, [.. Enumerable.Range(0, count).Select(SlotOf)]);
    }

    private static double Number(ByteReader reader, int width) => reader.Text(width) is var text
        && LabelText.Number(text.Replace(',', '.')) is { } number
        ? number
        : throw ByteReader.Damaged($"its header has no number at byte {reader.Position - width}");
}
