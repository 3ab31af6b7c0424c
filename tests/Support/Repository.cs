namespace SpdBench.Testing;

/// <summary>Finds the checkout's files, and the real data that may lie beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string File(string relative) => Path.Combine(Root, relative);

    /// <summary>A path under <c>../shared</c>; skips the calling test when it is not there.</summary>
    public static string Shared(string relative)
    {
        var path = Path.GetFullPath(Path.Combine(Root, "..", "shared", relative));
        Assert.SkipUnless(Path.Exists(path), $"Needs real data at ../shared/{relative}, which is not part of the repository.");
        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!System.IO.File.Exists(Path.Combine(folder.FullName, "SpdBench.sln")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}
