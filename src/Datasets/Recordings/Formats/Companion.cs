using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Text;

namespace SpdBench.Datasets.Recordings.Formats;

internal static class Companion
{
    /// <summary>
    /// The file beside a header that holds its signals or markers. One with the header's own name comes first, since
    /// people rename and copy the set without editing the header. Folders in the written name are ignored, so it cannot
    /// lead elsewhere.
    /// </summary>
    public static string Find(string header, string written, params string[] extensions)
    {
        var name = written.Split('/', '\\', ':')[^1];
        List<string> wanted = [.. extensions.OrderBy(extension => !name.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
            .Select(extension => Path.GetFileNameWithoutExtension(header) + extension)];
        var present = Directory.GetFiles(Path.GetDirectoryName(Path.GetFullPath(header))!);
        wanted.Insert(1, name);
        var byName = present.ToLookup(path => UnicodeText.Normalize(Path.GetFileName(path)), StringComparer.OrdinalIgnoreCase);
        return wanted.SelectMany(candidate => byName[UnicodeText.Normalize(candidate)]).FirstOrDefault()
            ?? throw new InputException(
                $"it needs the file '{LabelText.List([name])}' beside it, which is missing. Copy that file too.");
    }
}
