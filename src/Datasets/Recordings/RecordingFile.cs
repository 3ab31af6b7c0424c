using SpdBench.Datasets.Binary;
using SpdBench.Datasets.Files;
using SpdBench.Datasets.Recordings.Formats;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Recordings;

/// <summary>Opens a recording in any of the formats that describe themselves.</summary>
public static class RecordingFile
{
    private static readonly Dictionary<string, Func<string, Recording>> Readers = new(StringComparer.OrdinalIgnoreCase)
    {
        [".edf"] = EdfFile.Open,
        [".bdf"] = EdfFile.Open,
        [".rec"] = EdfFile.Open,
        [".gdf"] = GdfFile.Open,
        [".fif"] = FifFile.Open,
        [".set"] = EeglabFile.Open,
        [".vhdr"] = BrainVisionFile.Open,
    };

    private static readonly string[] SignalExtensions = [".fdt", ".eeg", ".dat"];

    internal static IEnumerable<string> Extensions => Readers.Keys;

    /// <exception cref="InputException">The file is missing, damaged or of another kind.</exception>
    public static Recording Open(string path) => Readers.TryGetValue(Path.GetExtension(path), out var open)
        ? open(path)
        : throw new InputException(
            $"this is not a kind of recording that can be read: {string.Join(", ", Extensions)}.", new Place(path));

    /// <summary>The size of a file, with the signals that a header keeps beside it under its own name.</summary>
    internal static long Bytes(string path)
    {
        string[] paths = FileKinds.Has(path, ".set", ".vhdr")
            ? [path, .. SignalExtensions.Select(kind => Path.ChangeExtension(path, kind))]
            : [path];
        return paths.Sum(own => FileErrors.Reading(own, () => Length(new FileInfo(own))));

        // DataLad keeps every file behind a link.
        static long Length(FileInfo file) => file switch
        {
            { Exists: false } => 0,
            _ when file.Attributes.HasFlag(FileAttributes.ReparsePoint) =>
                file.ResolveLinkTarget(true) is FileInfo { Exists: true } target ? target.Length : 0,
            _ => file.Length,
        };
    }

    /// <summary>The files that could be read along with these: signals, markers and events in the same folders.</summary>
    internal static IEnumerable<string> Companions(IEnumerable<string> paths) => paths
        .Where(path => Path.GetExtension(path).ToLowerInvariant() is ".fif" or ".set" or ".vhdr")
        .Select(Path.GetDirectoryName)
        .Distinct()
        .SelectMany(folder => Directory.EnumerateFiles(folder!))
        .Order(StringComparer.Ordinal)
        .Where(path => Path.GetExtension(path).ToLowerInvariant() is ".fif" or ".fdt" or ".dat" or ".eeg" or ".vmrk");
}
