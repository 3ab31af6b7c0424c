using SpdBench.Datasets.Arrays;
using SpdBench.Datasets.Binary;
using SpdBench.Datasets.Recordings;
using SpdBench.Datasets.Recordings.Formats;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Models.Sources.Heads;
using Fields = System.Collections.Generic.IReadOnlyDictionary<string, SpdBench.Datasets.Arrays.Variable>;

namespace SpdBench.Models.Sources.Files;

/// <summary>Reads electrodes' positions from the header of a recording, or from a table.</summary>
internal static class ElectrodeFile
{
    public static Electrodes Read(string path, Action<string> warn) => FileErrors.Reading(path, () =>
    {
        var written = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".fif" => FifBlock.Read(path, OfFif),
            ".set" => OfEeglab(path),
            ".vhdr" => OfBrainVision(path),
            ".tsv" or ".csv" => ElectrodeTable.Read(path, warn),
            ".edf" or ".bdf" or ".gdf" => OfNames(path),
            _ => throw new InputException(
                "electrodes are read from .fif, .set, .vhdr and electrodes.tsv files, and by name from .edf, .bdf "
                + "and .gdf."),
        };
        return written.ToElectrodes(warn);
    });

    private static bool IsEeg(string name, string type = "") => Channel.Named(name, 1, type).Role == ChannelRole.Signal;

    private static WrittenPositions OfNames(string path) => new(
    [
        .. from channel in RecordingFile.Open(path).Channels
           where channel.Role == ChannelRole.Signal
           select (channel.Name, default(Point3)),
    ]);

    private static WrittenPositions OfFif(FifBlock file) => FifChannels(file) is { } points
        ? new(points) { Unit = "m", InHeadFrame = true }
        : throw new InputException("it describes no channels. Give a recording whose montage is set.");

    /// <summary>The EEG channels of a recording or a forward solution; null if the file describes none.</summary>
    public static List<(string Name, Point3 Position)>? FifChannels(FifBlock file)
    {
        const int InfoBlock = 101, ChannelBlock = 113, ForwardInfoBlock = 354, ChannelInfo = 203, LongName = 258;
        const int EegKind = 2;
        if (file.Blocks(InfoBlock).Concat(file.Blocks(ForwardInfoBlock)).FirstOrDefault() is not { } info)
        {
            return null;
        }

        var longNames = info.Blocks(ChannelBlock).Select(block => block.Text(LongName)).ToList();
        var points = new List<(string, Point3)>();
        foreach (var (index, channel) in info.Contents(ChannelInfo).Index())
        {
            channel.MoveTo(8);
            var kind = channel.Int32();
            channel.MoveTo(24);
            var position = Point3.Of(channel.Numbers(NumberType.Float32, 3));
            channel.MoveTo(80);
            var name = longNames.ElementAtOrDefault(index) is { Length: > 0 } whole ? whole : channel.Text(16);
            if (kind == EegKind)
            {
                points.Add((name, position));
            }
        }

        return points;
    }

    private static WrittenPositions OfEeglab(string path)
    {
        var variables = MatFile.Read(path);
        var eeg = variables.GetValueOrDefault("EEG") is StructArray { Items: [var fields] } ? fields : variables;
        var info = EeglabFile.Rows(eeg, "chaninfo").FirstOrDefault();
        var nose = info is null ? "" : EeglabFile.Text(info, "nosedir").ToUpperInvariant();
        (string, Point3) PointOf(Fields place)
        {
            var x = EeglabFile.Number(place, "X") ?? double.NaN;
            var y = EeglabFile.Number(place, "Y") ?? double.NaN;
            var z = EeglabFile.Number(place, "Z") ?? double.NaN;
            Point3 position = nose switch
            {
                "+Y" => new(x, y, z),
                "-Y" => new(-x, -y, z),
                "-X" => new(y, -x, z),
                _ => new(-y, x, z),
            };
            return (EeglabFile.Text(place, "labels"), position);
        }

        var places = EeglabFile.Rows(eeg, "chanlocs")
            .Where(place => IsEeg(EeglabFile.Text(place, "labels"), EeglabFile.Text(place, "type")));
        return new([.. places.Select(PointOf)])
        {
            Others = info is null ? [] : [.. EeglabFile.Rows(info, "nodatchans").Select(PointOf)],
        };
    }

    /// <summary>
    /// Each is a radius in millimetres, or 1 for an ideal head; the angle from Cz; and that from the right ear.
    /// </summary>
    private static WrittenPositions OfBrainVision(string path)
    {
        var settings = BrainVisionFile.ReadSections(path);
        var points = new List<(string, Point3)>();
        for (var number = 1; settings[("CHANNEL INFOS", $"CH{number}")].FirstOrDefault() is { } line; number++)
        {
            var name = BrainVisionFile.Fields(line, 1)[0];
            var written = settings[("COORDINATES", $"CH{number}")].FirstOrDefault("0,0,0");
            if (written.Split(',', StringSplitOptions.TrimEntries).Select(LabelText.Number).ToList()
                is not [{ } radius, { } theta, { } phi])
            {
                throw new InputException($"Ch{number} under [Coordinates] is not a radius and two angles.");
            }

            var (ring, height) = double.SinCosPi(theta / 180);
            var (forwards, right) = double.SinCosPi(phi / 180);
            if (IsEeg(name))
            {
                points.Add((name, new Point3(ring * right, ring * forwards, height) * radius));
            }
        }

        return new(points) { Unit = "mm" };
    }
}
