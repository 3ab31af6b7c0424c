using SpdBench.Sweeps;
using SpdBench.Worker.Slots;

namespace SpdBench.Worker;

/// <summary>A worker's files, all of which can be had again. Past the size limit, those used longest ago go first.</summary>
internal sealed class FileCache(string folder, long limit)
{
    private const long TrimPeriodMilliseconds = 60_000;

    private readonly Dictionary<string, int> _held = [];
    private long _nextTrim;

    public ContentFolder Fetched { get; } = new(Path.GetFullPath(Path.Combine(folder, "fetched")));

    /// <summary>Where slots keep what they compute from a data set once for all its runs.</summary>
    public static string Derived(string cacheFolder) => Path.Combine(cacheFolder, "derived");

    /// <summary>Keeps a file from being removed while a run needs it.</summary>
    public Use Hold(string path)
    {
        lock (_held)
        {
            _held[path] = _held.GetValueOrDefault(path) + 1;
        }

        return new Use(this, path);
    }

    /// <summary>Slots add files too, so the size is checked even when nothing is fetched.</summary>
    public void TrimNowAndThen()
    {
        if (Environment.TickCount64 >= _nextTrim)
        {
            Trim();
        }
    }

    public void Trim()
    {
        _nextTrim = Environment.TickCount64 + TrimPeriodMilliseconds;
        var files = Directory.CreateDirectory(folder)
            .GetFiles("*", SearchOption.AllDirectories)
            .Where(file => file.Exists && !IsWaitingCheckpoint(file))
            .ToList();
        var excess = files.Sum(file => file.Length) - limit;
        lock (_held)
        {
            foreach (var file in files.Where(file => !_held.ContainsKey(file.FullName) && !IsBeingWritten(file)).OrderBy(file =>
                file.LastAccessTimeUtc).TakeWhile(_ => excess > 0))
            {
                excess -= file.Length;
                BestEffort.Try(file.Delete);
            }
        }
    }

    /// <summary>These have a bound of their own. Earlier releases left theirs outside any worker's folder.</summary>
    private bool IsWaitingCheckpoint(FileInfo file) =>
        Path.GetRelativePath(folder, file.FullName)
            .Split(Path.DirectorySeparatorChar) is [CheckpointFolder.Name, .. var rest]
        && (rest.Length > 1 || file.Extension == ".lock");

    private static bool IsBeingWritten(FileInfo file) =>
        (file.Extension is ".partial" or ".lock" || file.Directory?.Name == CheckpointFolder.Name)
            && DateTime.UtcNow - file.LastWriteTimeUtc < TimeSpan.FromHours(1);

    private void Release(string path)
    {
        lock (_held)
        {
            if (--_held[path] == 0)
            {
                _held.Remove(path);
            }
        }

        // File systems seldom keep this time themselves.
        BestEffort.Try(() => File.SetLastAccessTimeUtc(path, DateTime.UtcNow));
    }

    public sealed class Use(FileCache cache, string path) : IDisposable
    {
        public string Path => path;

        public void Dispose() => cache.Release(path);
    }
}
