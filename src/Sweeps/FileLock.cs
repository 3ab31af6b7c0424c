namespace SpdBench.Sweeps;

/// <summary>A lock between processes, which the system frees however its holder ends.</summary>
public static class FileLock
{
    /// <summary>Null while another holds it.</summary>
    public static IDisposable? TryTake(string path)
    {
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }

    public static IDisposable Take(string path, CancellationToken cancellation = default)
    {
        IDisposable? taken;
        while ((taken = TryTake(path)) is null)
        {
            cancellation.ThrowIfCancellationRequested();
            Thread.Sleep(20);
        }

        return taken;
    }
}
