using SpdBench.Datasets.Binary;
using SpdBench.Datasets.Events;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Recordings.Formats;

/// <summary>Reads the raw and epochs files of MNE and Neuromag. Projectors that have not been applied stay so.</summary>
internal sealed class FifFile(string path, FifTags tags)
{
    private const int InfoBlock = 101, RawBlock = 102, ContinuousBlock = 112, ChannelBlock = 113, LinkBlock = 118, BadsBlock = 359, EpochsBlock = 373;
    private const int LinkRole = 115, SamplingRate = 201, ChannelInfo = 203, FirstSample = 208, LongName = 258, Buffer = 300, Skip = 301, EpochData = 302, NameList = 3507;
    private const int ShieldedRawBlock = 119;
    private const int Volts = 107, Tesla = 112, TeslaPerMetre = 201;

    private readonly double _rate = tags.Numbers(InfoBlock, SamplingRate).FirstOrDefault();

    public static Recording Open(string path) =>
        FileErrors.Reading(path, reader => new FifFile(path, new FifTags(reader)).Open());

    private Recording Open()
    {
        if (tags.Of(LinkBlock, LinkRole).Any())
        {
            throw new InputException(
                "it is one part of a recording that was split over several files. Pick channels, crop or resample it in MNE, so that it fits in one.");
        }

        if (tags.All.Any(tag => tag.Block == ShieldedRawBlock))
        {
            throw new InputException(
                "it was recorded with internal active shielding (MaxShield), which distorts the signals. "
                + "Apply MaxFilter or mne.preprocessing.maxwell_filter first, and name the result.");
        }

        var longNames = tags.Of(ChannelBlock, LongName).Select(tags.Text).ToArray();
        var infos = tags.Of(InfoBlock, ChannelInfo)
            .Select((tag, index) => Describe(tags.Content(tag), longNames.ElementAtOrDefault(index)))
            .ToArray();
        if (infos.Length == 0)
        {
            throw new InputException(
                "it holds neither a raw recording nor epochs. An -eve.fif is found by itself beside its _raw.fif, so leave it out of 'files'.");
        }

        Recording.ChannelCount(infos.Length);
        return tags.Of(EpochsBlock, EpochData).FirstOrDefault() is { } epochs ? OpenEpochs(infos, epochs) : OpenRaw(infos);
    }

    private Info Describe(ByteReader info, string? longName)
    {
        info.Skip(8);
        var kind = info.Int32();
        var range = info.Number(NumberType.Float32);
        var calibration = info.Number(NumberType.Float32);
        info.Skip(52);
        var unit = info.Int32();
        _ = info.Int32();
        var name = info.Text(16);

        // MEG, EEG, sEEG, DBS, ECoG and fNIRS are signals.
        var role = kind switch
        {
            3 => ChannelRole.Stimulus,
            1 or 2 or 802 or 803 or 902 or 1100 =>
            ChannelRole.Signal,
            _ => ChannelRole.Other
        };
        var channel = new Channel(longName ?? name, _rate, role)
        {
            Reason = role == ChannelRole.Other ? "neither EEG nor MEG, by its type in the file" : null,
            Sensor = unit switch { Tesla => Sensor.Magnetometer, TeslaPerMetre => Sensor.Gradiometer, _ => Sensor.Electrode },
        };
        return new(channel, range, calibration * (unit == Volts && role != ChannelRole.Stimulus ? 1e6 : 1));
    }

    private Recording OpenRaw(Info[] infos)
    {
        var first = 0.0;
        var length = 0L;
        var skipped = 0.0;
        var stored = 0L;
        var buffers = new List<(FifTag Tag, long Start, int Count)>();
        var gaps = new List<Annotation>();
        foreach (var tag in tags.All.Where(tag => tag.Block is RawBlock or ContinuousBlock))
        {
            first = tag.Kind == FirstSample ? tags.Numbers(tag).FirstOrDefault() : first;
            skipped = tag.Kind == Skip ? tags.Numbers(tag).FirstOrDefault() : skipped;
            if (tag.Kind != Buffer)
            {
                continue;
            }

            var (count, rest) = Math.DivRem(tag.Size, infos.Length * tag.Number.Size);
            var gap = rest == 0
                ? DataLimits.ArraySize((long)skipped, count)
                : throw ByteReader.Damaged($"a buffer does not fit {infos.Length} channels");
            if (gap > 0 && buffers.Count > 0)
            {
                gaps.Add(new Annotation(length / _rate, gap / _rate, "BAD_ACQ_SKIP"));
            }

            if (buffers.Count == 0)
            {
                first += gap;
            }
            else
            {
                length += gap;
            }

            buffers.Add((tag, length, count));
            length = length + count;
            skipped = 0;
            stored = stored + tag.Size;
        }

        DataLimits.CheckExpansion((double)length * infos.Length * sizeof(double), stored, "its pauses are filled");
        var layouts = buffers.Select(buffer => buffer.Tag.Number).Distinct()
            .ToDictionary(
                type => type,
                type => new RecordLayout([.. infos.Select(info => new Slot(type, 1, info.Range * info.Scale))], bigEndian: true));
        if (layouts.Count == 0)
        {
            throw new InputException("it holds neither a raw recording nor epochs.");
        }

        var own = new EventSource(
            EventOrigin.Annotations, "the file's annotations", [.. gaps, .. FifEvents.Annotations(tags, first, _rate)]);
        EventSource[] sources = FifEvents.Beside(path, first, _rate) is { } beside ? [beside, own] : [own];
        return new Recording([.. infos.Select(info => info.Channel)], Read)
        {
            Annotations = [.. Enumerable.Reverse(sources).SelectMany(source => source.Events)],
            EventSources = sources,
            Shortfall = tags.IsCutShort ? $"it ends after {length / _rate:0.#} s" : null,
            Bads = tags.Names(BadsBlock, NameList),
        };

        double[][] Read(int[] channels) => FileErrors.Reading(path, reader =>
        {
            var signals = layouts.Values.First().Allocate(channels, length);
            foreach (var (tag, start, count) in buffers)
            {
                reader.MoveTo(tag.Start);
                layouts[tag.Number].Fill(reader, count, channels, signals, start);
            }

            return signals;
        });
    }

    /// <summary>The data are [epochs, channels, times], followed by those lengths in reverse and their number.</summary>
    private Recording OpenEpochs(Info[] infos, FifTag data)
    {
        var events = FifEvents.OfEpochs(tags);
        var dims = data.Size > 16 ? tags.Numbers(data with { Type = 3, Start = data.Start + data.Size - 16, Size = 16 }) : [];
        if (dims is not [> 0 and var times, var channels, > 0 and var count, 3] || channels != infos.Length
            || count != events.Length || times * channels * count * data.Number.Size != data.Size - 16)
        {
            throw ByteReader.Damaged($"its data do not fit {events.Length} epochs of {infos.Length} channels");
        }

        var layout = new RecordLayout([.. infos.Select(info => new Slot(data.Number, (int)times, info.Scale))], bigEndian: true);
        return new Recording(
            [.. infos.Select(info => info.Channel)],
            FileErrors.Reading(path, reader => layout.Open(path, reader, data.Start, events.Length)))
        {
            Epochs = new(tags.Numbers(EpochsBlock, FirstSample).FirstOrDefault() / _rate, events),
            Bads = tags.Names(BadsBlock, NameList),
        };
    }

    /// <param name="Range">A factor that applies to raw buffers only.</param>
    private sealed record Info(Channel Channel, double Range, double Scale);
}
