using SpdBench.Inputs;

namespace SpdBench.Datasets.Files;

internal static class UserPath
{
    /// <summary>A path as typed in a sweep file: relative to it, with either kind of slash, or starting at <c>~</c>.</summary>
    public static string Resolve(string path, string baseFolder)
    {
        var (root, rest) = Anchor(path, baseFolder);
        return Path.GetFullPath(Path.Join(root, rest));
    }

    /// <summary>The folder that a path starts from, and what follows it.</summary>
    public static (string Root, string Relative) Anchor(string path, string baseFolder)
    {
        path = path.Trim().Replace('\\', '/');
        if (path.Contains('\0') || path.Contains("://"))
        {
            throw new InputException(
                $"'{path.Replace('\0', ' ')}' is not a path on this computer. Download the file first, and name the copy.");
        }

        return path.StartsWith("~/", StringComparison.Ordinal)
            ? (Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), path[2..])
            : Path.GetPathRoot(path) is { Length: > 0 } root ? (root, path[root.Length..])
            : (Path.GetFullPath(baseFolder.Length == 0 ? "." : baseFolder), path);
    }
}
