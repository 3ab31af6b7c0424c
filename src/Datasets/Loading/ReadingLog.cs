using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Loading;

/// <summary>The findings of all the files of a data set.</summary>
internal sealed class ReadingLog
{
    private const int MaxTextsShown = 3;

    private readonly OrderedDictionary<(string Topic, string Text), int> _notes = [];
    private readonly OrderedDictionary<string, string> _leftOut = [];
    private readonly HashSet<string> _channels = [];

    public WarningList Warnings { get; } = new();

    public int Files { get; private set; }

    /// <summary>Each reason, with the channels that were left out for it.</summary>
    public ILookup<string, string> LeftOut => _leftOut.ToLookup(entry => entry.Value, entry => entry.Key);

    public void Add(FileFindings findings)
    {
        Files++;
        Warnings.AddAll(findings.Warnings);
        _channels.UnionWith(findings.Channels);
        findings.LeftOut.ForEach(entry => _leftOut.TryAdd(entry.Channel, entry.Reason));
        findings.Notes.ForEach(note => _notes[note] = _notes.GetValueOrDefault(note) + 1);
    }

    /// <summary>Adds a line that holds for all the files.</summary>
    public void Note(string topic, string text) => _notes[(topic, text)] = int.MaxValue;

    /// <summary>
    /// What was noted on a topic, with the number of files where it does not hold for all. Null if nothing was.
    /// </summary>
    public string? On(string topic)
    {
        string[] texts =
        [
            .. _notes.Where(note => note.Key.Topic == topic)
                .Select(note => note.Value < Files ? $"{note.Key.Text} (in {note.Value:N0} of {Files:N0} files)" : note.Key.Text),
        ];
        return texts.Length == 0
            ? null
            : string.Join("; ", texts.Take(MaxTextsShown)) + (texts.Length > MaxTextsShown ? "; …" : "");
    }

    /// <summary>A name under <c>bads</c> need not be in every file, but must be in one.</summary>
    public void CheckBads(IEnumerable<string> bads)
    {
        if (bads.FirstOrDefault(name => !_channels.Any(channel => ChannelNames.Find([channel], name) is not null)) is { } unknown)
        {
            throw new InputException($"'bads' has an {Names.Unknown("channel", unknown, _channels)}");
        }
    }
}
