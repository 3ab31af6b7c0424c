using SpdBench.Datasets.Recordings;

namespace SpdBench.Datasets.Files;

/// <summary>Tells kinds of file by their names.</summary>
internal static class FileKinds
{
    private static readonly string[] Arrays = [".npy", ".npz", ".mat"];
    private static readonly string[] Tables = [".csv", ".tsv", ".txt", ".xlsx", ".1D"];

    public static IEnumerable<string> Extensions => [.. Arrays, .. Tables, .. RecordingFile.Extensions];

    public static bool IsArray(string path) => Has(path, Arrays);

    public static bool IsTable(string path) => Has(path, Tables);

    public static bool IsRecording(string path) => Has(path, RecordingFile.Extensions);

    public static bool IsRead(string path) => IsArray(path) || IsTable(path) || IsRecording(path);

    /// <summary>
    /// Whether a file that a wildcard found holds samples or signals, and is not the companion of one that does.
    /// </summary>
    public static bool IsData(string path) => IsRead(path)
        && !path.EndsWith("eve.fif", StringComparison.OrdinalIgnoreCase)
        && !Path.GetFileNameWithoutExtension(path).Equals("readme", StringComparison.OrdinalIgnoreCase);

    public static bool Has(string path, params IEnumerable<string> extensions) =>
        extensions.Any(extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase));
}
