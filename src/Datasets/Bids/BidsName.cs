using SpdBench.Datasets.Files;
using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Bids;

/// <summary>
/// A file's name as BIDS builds it: entities such as <c>sub-01</c> and <c>task-rest</c>, then a suffix such as <c>eeg</c>.
/// </summary>
internal sealed record BidsName(IReadOnlyDictionary<string, string> Entities, string Suffix)
{
    public static readonly string[] Datatypes = ["eeg", "meg", "ieeg", "emg"];

    /// <summary>Null for a name that is not built so. Keys and the suffix are in lower case.</summary>
    public static BidsName? Of(string path)
    {
        var parts = Path.GetFileNameWithoutExtension(path).Split('_');
        var entities = new Dictionary<string, string>();
        foreach (var part in parts[..^1])
        {
            if (part.Split('-', 2) is not [var key, var value] || !entities.TryAdd(key.ToLowerInvariant(), value))
            {
                return null;
            }
        }

        return new(entities, parts[^1].ToLowerInvariant());
    }

    /// <summary>Null unless the file is a subject's recording, in a format that is read.</summary>
    public static BidsName? OfRecording(string path) =>
        FileKinds.IsRecording(path) && Of(path) is { } name && name.Entities.ContainsKey("sub") && Datatypes.Contains(name.Suffix)
            ? name
            : null;

    /// <summary>Whether every entity of this name is also in the other. <c>run-1</c> is <c>run-01</c>.</summary>
    public bool IsWithin(BidsName other) =>
        Entities.All(
            entity =>
                other.Entities.TryGetValue(entity.Key, out var value) && LabelText.Key(value) == LabelText.Key(entity.Value));

    /// <summary>
    /// The folders whose sidecars apply to a recording: its own, then the session's, the subject's and the data set's.
    /// </summary>
    public static List<string> Levels(string recording, LoadContext context)
    {
        var own = Path.GetDirectoryName(recording)!;
        var levels = new List<string> { own };
        for (var folder = own; !context.Confined
            && levels.Count <= 3
            && Path.GetDirectoryName(folder) is { } parent; folder = parent)
        {
            levels.Add(parent);
            if (IsSubjectFolder(folder))
            {
                return levels;
            }
        }

        return [own];
    }

    public static bool IsSubjectFolder(string folder) =>
        Path.GetFileName(folder).StartsWith("sub-", StringComparison.OrdinalIgnoreCase);
}
