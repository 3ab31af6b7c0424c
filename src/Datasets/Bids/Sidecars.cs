using System.Text.Json;
using SpdBench.Datasets.Files;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Recordings;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Text;

namespace SpdBench.Datasets.Bids;

/// <summary>
/// The files that BIDS keeps beside or above one recording. Of tables only the lowest counts; JSON is inherited key by key.
/// </summary>
/// <param name="Json">The lowest first.</param>
internal sealed record Sidecars(string Datatype, string? Events, string? Channels, string[] Json)
{
    private const long MaxJsonBytes = 16 << 20;

    private static readonly JsonDocumentOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    private ChannelTable? ChannelTable { get; init; }

    /// <summary>Tables beside the recording that may be meant for it, but whose names fit no recording.</summary>
    private string[] Strays { get; init; } = [];

    /// <summary>The channels that any recording of the data set marks as bad. All samples must have the same channels.</summary>
    private IReadOnlyList<string> BadAnywhere { get; init; } = [];

    /// <summary>Each recording's sidecars, by its path.</summary>
    public static Dictionary<string, Sidecars> Of(IReadOnlyList<DataFile> files, LoadContext context, WarningList warnings)
    {
        var found = Find(files, context);
        foreach (var stray in found.Values.SelectMany(own => own.Strays).Distinct())
        {
            warnings.Count(
                "sidecars passed over because no recording beside them has all the entities in their names; rename them",
                Path.GetFileName(stray));
        }

        var tables = found.Values.Select(own => own.Channels).OfType<string>().Distinct()
            .ToDictionary(path => path, path => ChannelTable.Read(path, warnings));
        string[] bads = [.. tables.Values.SelectMany(table => table.Bads).Distinct()];
        return found.ToDictionary(
            entry => entry.Key,
            entry =>
                entry.Value with { ChannelTable = entry.Value.Channels is { } path ? tables[path] : null, BadAnywhere = bads });
    }

    public static IEnumerable<string> Paths(IReadOnlyList<DataFile> files, LoadContext context)
    {
        var found = Find(files, context);
        var roots = found.Keys.Select(path => Path.Join(BidsName.Levels(path, context)[^1], "dataset_description.json"));
        return found.Values.SelectMany(own => own.Json.Concat(own.Strays).Append(own.Events).Append(own.Channels))
            .OfType<string>().Concat(roots).Distinct();
    }

    public void Apply(Recording recording, DataFileContext file)
    {
        ChannelTable?.Apply(recording, Datatype, file);
        var bads = BadAnywhere.Select(ChannelNames.Finder(recording.Names)).OfType<int>()
            .Select(index => recording.Names[index]).ToHashSet();
        recording.Channels =
        [
            .. recording.Channels.Select(channel =>
                channel.Role == ChannelRole.Signal && bads.Contains(channel.Name)
                    ? channel.LeftOut("bad in a channels.tsv")
                    : channel),
        ];
        if (Events is not null && recording.Epochs is null)
        {
            recording.EventSources = [.. EventTable.Read(Events, file), .. recording.EventSources];
        }

        CheckRate(recording, file);
    }

    private static Dictionary<string, Sidecars> Find(IReadOnlyList<DataFile> files, LoadContext context)
    {
        var inheritance = new Inheritance(context);
        var found = new Dictionary<string, Sidecars>();
        foreach (var file in files)
        {
            if (BidsName.OfRecording(file.Path) is { } name)
            {
                IEnumerable<string> All(string ending) => inheritance.Of(file.Path, name, ending);
                var events = All("events.tsv").FirstOrDefault();
                var channels = All("channels.tsv").FirstOrDefault();
                IEnumerable<string> Unused(string ending) => inheritance.Strays(file.Path, name, ending);
                found[file.Path] = new(name.Suffix, events, channels, [.. All($"{name.Suffix}.json")])
                {
                    Strays = [.. Unused("events.tsv"), .. Unused("channels.tsv")],
                };
            }
        }

        return found;
    }

    private static double? StatedRate(string path, WarningList warnings)
    {
        try
        {
            using var json = JsonDocument.Parse(TextFile.Read(path, MaxJsonBytes), Lenient);
            return json.RootElement.ValueKind == JsonValueKind.Object
                && json.RootElement.TryGetProperty("SamplingFrequency", out var rate)
                ? LabelText.Number(rate.ToString())
                : null;
        }
        catch (Exception error) when (error is JsonException or InputException)
        {
            warnings.Count(
                "sidecars that are not valid JSON, so that the sampling rate was not checked against them",
                Path.GetFileName(path));
            return null;
        }
    }

    private void CheckRate(Recording recording, DataFileContext file)
    {
        var stated = Json.Select(path => StatedRate(path, file.Warnings)).FirstOrDefault(rate => rate is not null);
        if (stated is { } rate && recording.Channels.Count > 0
            && recording.Channels.All(channel => Math.Abs(channel.SamplingRate - rate) > 1e-3 * rate))
        {
            file.Warnings.Count(
                "recordings whose sidecar states another sampling rate; the recording's own was used",
                $"{file.Name}: {recording.Channels[0].SamplingRate:G7} Hz, not {rate:G7}");
        }
    }
}
