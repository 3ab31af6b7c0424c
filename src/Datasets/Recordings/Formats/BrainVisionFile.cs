using SpdBench.Datasets.Binary;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Text;

namespace SpdBench.Datasets.Recordings.Formats;

/// <summary>
/// Reads BrainVision's header, with its binary signals and its markers, whose annotations read <c>Type/Description</c>.
/// </summary>
internal static class BrainVisionFile
{
    private const long MaxTextBytes = 64 << 20;

    public static Recording Open(string path) => FileErrors.Reading(path, () =>
    {
        var settings = ReadSections(path);
        string? Optional(string section, string key) =>
            settings[(section.ToUpperInvariant(), key.ToUpperInvariant())].FirstOrDefault();
        string Setting(string section, string key) => Optional(section, key)
            ?? throw new InputException($"it has no {key} under [{section}], so it is not a whole BrainVision header.");
        if (!Setting("Common Infos", "DataFormat").Equals("BINARY", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(
                "its signals are stored as text. Export them in binary form, or name the text file under 'files' and give 'sampling_rate'.");
        }

        var type = TypeOf(Setting("Binary Infos", "BinaryFormat"));
        var rate = 1e6 / Number(Setting("Common Infos", "SamplingInterval"));
        string[][] lines = [.. Enumerable.Range(1, Recording.ChannelCount(Number(Setting("Common Infos", "NumberOfChannels"))))
            .Select(index => Fields(Setting("Channel Infos", $"Ch{index}"), 4))];
        var signals = Companion.Find(path, Setting("Common Infos", "DataFile"), ".eeg", ".dat");
        string? shortfall = null;
        var read = FileErrors.Reading(signals, reader =>
        {
            var (length, rest) = Math.DivRem(reader.Remaining, lines.Length * type.Size);
            var vectorized = "VECTORIZED".Equals(Optional("Common Infos", "DataOrientation"), StringComparison.OrdinalIgnoreCase);
            if (rest != 0 || (Optional("Common Infos", "DataPoints") is { } promised && Number(promised) > length))
            {
                // Where one channel follows another, a missing end leaves no way to tell where each starts.
                shortfall = !vectorized && length > 0
                    ? $"{Path.GetFileName(signals)} holds {length:N0} whole samples, if it has the header's {lines.Length} channels"
                    : throw ByteReader.Damaged(
                        $"its {reader.Remaining:N0} bytes do not fit the header's {lines.Length} channels");
            }

            var run = vectorized ? DataLimits.ArraySize(length) : 1;
            Slot[] slots = [.. lines.Select(line =>
                new Slot(type, run, (line[2] == "" ? 1 : Number(line[2])) * (line[3] == "" ? 1 : Channel.Microvolts(line[3]))))];
            return new RecordLayout(slots, "YES".Equals(
                Optional("Binary Infos", "UseBigEndianOrder"),
                StringComparison.OrdinalIgnoreCase)).Open(signals, reader, 0, length / Math.Max(run, 1));
        });
        return new Recording(
            [.. lines.Select(line => Channel.Named(line[0], rate, line[3] is "" or [.., 'V' or 'v'] ? "" : "misc"))], read)
        {
            Annotations = Optional("Common Infos", "MarkerFile") is { Length: > 0 } markers
                ? ReadMarkers(Companion.Find(path, markers, ".vmrk"), rate)
                : [],
            Shortfall = shortfall,
        };
    });

    private static NumberType TypeOf(string format) => format.ToUpperInvariant() switch
    {
        "INT_16" => NumberType.Int16,
        "UINT_16" => NumberType.UInt16,
        "INT_32" => NumberType.Int32,
        "IEEE_FLOAT_32" => NumberType.Float32,
        _ => throw new InputException(Names.Unknown("BinaryFormat", format, ["INT_16", "UINT_16", "INT_32", "IEEE_FLOAT_32"])),
    };

    private static Annotation[] ReadMarkers(string path, double rate) => FileErrors.Reading<Annotation[]>(path, () =>
        [.. ReadSections(path).Where(
            entry => entry.Key.Section == "MARKER INFOS").SelectMany(entry => entry).Select(line => Fields(line, 4))
            .Select(fields => new Annotation(
                (Number(fields[2]) - 1) / rate, fields[3] == "" ? 0 : Number(fields[3]) / rate, $"{fields[0]}/{fields[1]}"))]);

    public static ILookup<(string Section, string Key), string> ReadSections(string path)
    {
        var section = "";
        var entries = new List<((string, string) Key, string Value)>();
        foreach (var line in TextFile.Read(path, MaxTextBytes).Split(['\r', '\n'], StringSplitOptions.TrimEntries))
        {
            if (line is ['[', .. var name, ']'])
            {
                section = name.ToUpperInvariant();
            }
            else if (!line.StartsWith(';') && line.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value])
            {
                entries.Add(((section, key.ToUpperInvariant()), value));
            }
        }

        return entries.ToLookup(entry => entry.Key, entry => entry.Value);
    }

    /// <summary>A comma inside a field is written <c>\1</c>.</summary>
    public static string[] Fields(string line, int count) =>
        [.. line.Split(',', StringSplitOptions.TrimEntries)
            .Select(field => field.Replace(@"\1", ","))
            .Concat(Enumerable.Repeat("", count))
            .Take(count)];

    private static double Number(string text) => LabelText.Number(text.Replace(',', '.'))
        ?? throw new InputException($"'{LabelText.List([text])}' stands where a number should.");
}
