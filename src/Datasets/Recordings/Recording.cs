using SpdBench.Datasets.Binary;
using SpdBench.Datasets.Events;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Recordings;

/// <param name="Onset">In seconds from the first sample.</param>
public sealed record Annotation(double Onset, double Duration, string Text)
{
    /// <summary>What the file says that the code in <see cref="Text"/> stands for.</summary>
    internal string? Meaning { get; init; }
}

/// <summary>Marks a recording whose channels are equally long epochs, end to end.</summary>
/// <param name="StartTime">Of each epoch's first sample, in seconds from its event.</param>
/// <param name="Events">For each epoch, the names that its event goes by, the fullest first.</param>
public sealed record EpochIndex(double StartTime, IReadOnlyList<string[]> Events)
{
    /// <summary>
    /// Whether an epoch's first name joins all the events within it, and its second is the one that it is locked to.
    /// </summary>
    internal bool ListsNeighbours { get; init; }
}

/// <summary>
/// A file of signals whose header has been read and checked. Values are read only for the channels that are asked for.
/// </summary>
public sealed class Recording
{
    private readonly Func<int[], double[][]> _read;

    internal Recording(IReadOnlyList<Channel> channels, Func<int[], double[][]> read)
    {
        if (channels.FirstOrDefault(channel => channel.SamplingRate is not (>= 1e-6 and <= 1e9)) is { } wrong)
        {
            throw ByteReader.Damaged($"it gives a sampling rate of {wrong.SamplingRate:G6} Hz");
        }

        ChannelCount(channels.Count, least: 0);
        Names = ChannelNames.Unique(channels.Select(channel => channel.Name));
        Channels = [.. ChannelKinds.InContext(channels).Zip(Names, (channel, name) => channel with { Name = name })];
        _read = read;
    }

    public IReadOnlyList<Channel> Channels { get; internal set; }

    public IReadOnlyList<string> Names { get; }

    /// <summary>In order of onset.</summary>
    public IReadOnlyList<Annotation> Annotations
    {
        get; internal init =>
        field = [.. value.Where(note => double.IsFinite(note.Onset + note.Duration)).OrderBy(note => note.Onset)];
    } = [];

    /// <summary>Null for a continuous recording.</summary>
    public EpochIndex? Epochs { get; internal init; }

    /// <summary>The channels that the file itself marks as bad.</summary>
    public IReadOnlyList<string> Bads { get; internal set; } = [];

    /// <summary>Null unless the format lets a part be read.</summary>
    internal RecordAccess? Records { get; init; }

    /// <summary>
    /// Where the file and those beside it list events, in the order of preference. Trigger channels come after these.
    /// </summary>
    internal IReadOnlyList<EventSource> EventSources
    {
        get => field ?? [new EventSource(EventOrigin.Annotations, "the file's annotations", Annotations)];
        set;
    }

    /// <summary>The file's own list of trials with their classes, which needs no <c>events</c>.</summary>
    internal EventSource? Trials { get; init; }

    /// <summary>Gives a channel's events where its cells may be words. It is told whether 0 is a state.</summary>
    internal Func<int, bool, Annotation[]>? ReadMarkers { get; init; }

    /// <summary>What is missing of a file that ends too soon; else null.</summary>
    internal string? Shortfall { get; set; }

    /// <summary>
    /// The position of a channel, whatever its case, and with or without <c>EEG</c> before it or <c>-REF</c> or dots
    /// after it.
    /// </summary>
    /// <exception cref="InputException">There is none; the message gives the nearest.</exception>
    public int IndexOf(string channel) => ChannelNames.IndexOf(Names, channel);

    /// <summary>These channels, each at its own rate. Voltages are in microvolts.</summary>
    public double[][] Read(params IReadOnlyList<int> channels) => _read([.. channels]);

    internal void WarnIfCutShort(string name, WarningList warnings)
    {
        if (Shortfall is not null)
        {
            warnings.Count("files that are cut short, and were read as far as they are whole", $"{name}: {Shortfall}");
        }
    }

    /// <summary>A header's count of channels, checked before anything is sized by it.</summary>
    internal static int ChannelCount(double claimed, int least = 1) => claimed >= least && claimed <= DataLimits.MaxChannels
        ? (int)claimed
        : throw new InputException(
            $"it claims {claimed:N0} channels, and a recording may have from 1 to {DataLimits.MaxChannels:N0}. It may be damaged.");
}
