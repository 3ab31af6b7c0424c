namespace SpdBench.Storage.Files;

internal static class RealPath
{
    /// <summary>The same place, with every link on the way followed. It need not exist.</summary>
    public static string Of(string path)
    {
        if (Path.GetDirectoryName(path) is not { Length: > 0 } parent)
        {
            return path;
        }

        var entry = new DirectoryInfo(Path.Combine(Of(parent), Path.GetFileName(path)));
        return entry.LinkTarget is null
            ? entry.FullName
            : Of(Path.TrimEndingDirectorySeparator(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName));
    }
}
