using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Recordings;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Tables;
using SpdBench.Inputs;
using SpdBench.Inputs.Text;

namespace SpdBench.Datasets.Bids;

/// <summary>A <c>channels.tsv</c>, whose types overrule what a recording's channel names suggest.</summary>
internal sealed class ChannelTable(string name, (string Name, string Type, bool Bad)[] rows)
{
    private static readonly string[] BrainTypes =
    [
        "EEG", "ECOG", "SEEG", "DBS", "MEGMAG", "MEGGRAD", "MEGGRADAXIAL", "MEGGRADPLANAR",
    ];

    public IEnumerable<string> Bads => rows.Where(row => row.Bad).Select(row => row.Name);

    public static ChannelTable Read(string path, WarningList warnings)
    {
        var table = NumberTable.Read(path, warnings, "name", "type");
        var names = table.Column("name");
        var types = table.Column("type");
        var status = table.Find("status");
        bool IsBad(TableRow row) => (status is null ? "" : row[status.Value].ToLowerInvariant()) switch
        {
            "bad" => true,
            var word when word == "good" || Numbers.IsMissing(word) => false,
            var word => throw table.Error(row, $"the status is '{LabelText.List([word])}'; it must be good, bad or n/a."),
        };
        var rows = table.Rows.Take(DataLimits.MaxChannels + 1)
            .Select(row => (row[names], row[types].ToUpperInvariant(), IsBad(row))).ToArray();
        return rows.Length <= DataLimits.MaxChannels
            ? new(Path.GetFileName(path), rows)
            : throw new InputException(
                $"it lists more than {DataLimits.MaxChannels:N0} channels, which is the limit.", new Place(path));
    }

    public void Apply(Recording recording, string datatype, DataFileContext file)
    {
        var find = ChannelNames.Finder(recording.Names);
        var names = ChannelNames.Unique(rows.Select(row => row.Name));
        var channels = recording.Channels.ToArray();
        var unlisted = recording.Channels.Where(channel => channel.Role == ChannelRole.Signal)
            .Select(channel => channel.Name).ToHashSet();
        foreach (var (row, listed) in rows.Zip(names))
        {
            if (find(listed) is not { } index)
            {
                file.Warnings.Count("channels that a channels.tsv lists and its recording lacks", $"'{row.Name}' in {name}");
                continue;
            }

            unlisted.Remove(channels[index].Name);
            channels[index] = Typed(channels[index], row.Type, datatype);
            recording.Bads = row.Bad ? [.. recording.Bads, channels[index].Name] : recording.Bads;
        }

        foreach (var channel in unlisted)
        {
            file.Warnings.Count(
                "channels taken as signals although their channels.tsv does not list them", $"'{channel}' in {file.Name}");
        }

        recording.Channels = channels;
    }

    private static Channel Typed(Channel channel, string type, string datatype) => type switch
    {
        _ when Numbers.IsMissing(type) => channel,
        "TRIG" => channel with { Role = ChannelRole.Stimulus },
        _ when (datatype == "emg" ? type == "EMG" : BrainTypes.Contains(type)) =>
            channel.Role == ChannelRole.Stimulus ? channel : channel with { Role = ChannelRole.Signal, Reason = null },
        _ => channel.Role == ChannelRole.Stimulus ? channel : channel.LeftOut($"{LabelText.List([type])} in channels.tsv"),
    };
}
