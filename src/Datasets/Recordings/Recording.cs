using SpdBench.Datasets.Binary;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Recordings;

/// <param name="Onset">In seconds from the first sample.</param>
public sealed record Annotation(double Onset, double Duration, string Text);

/// <summary>Marks a recording whose channels are equally long epochs, end to end.</summary>
/// <param name="StartTime">Of each epoch's first sample, in seconds from its event.</param>
/// <param name="Events">For each epoch, the names that its event goes by, the fullest first.</param>
public sealed record EpochIndex(double StartTime, IReadOnlyList<string[]> Events);

/// <summary>A file of signals whose header has been read and checked. Values are read only for the channels that are asked for.</summary>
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
        (Channels, _read) = ([.. channels.Zip(Names, (channel, name) => channel with { Name = name })], read);
    }

    public IReadOnlyList<Channel> Channels { get; }

    public IReadOnlyList<string> Names { get; }

    /// <summary>In order of onset.</summary>
    public IReadOnlyList<Annotation> Annotations { get; internal init => field = [.. value.Where(note => double.IsFinite(note.Onset + note.Duration)).OrderBy(note => note.Onset)]; } = [];

    /// <summary>Null for a continuous recording.</summary>
    public EpochIndex? Epochs { get; internal init; }

    /// <summary>The channels that the file itself marks as bad.</summary>
    public IReadOnlyList<string> Bads { get; internal init; } = [];

    /// <summary>Null unless the format lets a part be read.</summary>
    internal RecordAccess? Records { get; init; }

    /// <summary>The position of a channel, whatever its case, and with or without <c>EEG</c> before it or <c>-REF</c> or dots after it.</summary>
    /// <exception cref="InputException">There is none; the message gives the nearest.</exception>
    public int IndexOf(string channel) => ChannelNames.IndexOf(Names, channel);

    /// <summary>These channels, each at its own rate. Voltages are in microvolts.</summary>
    public double[][] Read(params IReadOnlyList<int> channels) => _read([.. channels]);

    /// <summary>A header's count of channels, checked before anything is sized by it.</summary>
    internal static int ChannelCount(double claimed, int least = 1) => claimed >= least && claimed <= DataLimits.MaxChannels
        ? (int)claimed
        : throw new InputException($"it claims {claimed:N0} channels, and a recording may have from 1 to {DataLimits.MaxChannels:N0}. It may be damaged.");
}
