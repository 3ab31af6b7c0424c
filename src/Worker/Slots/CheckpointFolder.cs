using SpdBench.Sweeps;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Worker.Slots;

/// <summary>
/// Where one worker's checkpoints wait to be sent. Workers may share a home, so each locks its folder, and clears away
/// those of workers that were killed.
/// </summary>
internal sealed class CheckpointFolder : IDisposable
{
    public const string Name = "checkpoints";

    private const string LockEnding = ".lock";

    private readonly string _own;
    private IDisposable? _lock;

    public CheckpointFolder(string cacheFolder)
    {
        var shared = Path.Combine(cacheFolder, Name);
        _own = Path.Combine(shared, Guid.NewGuid().ToString("N"));
        BestEffort.Try(() =>
        {
            Directory.CreateDirectory(shared);
            _lock = FileLock.TryTake(_own + LockEnding);
            foreach (var other in Directory.GetDirectories(shared))
            {
                using var orphaned = FileLock.TryTake(other + LockEnding);
                if (orphaned is not null)
                {
                    Remove(other);
                }
            }
        });
    }

    public ContentFolder For(Lease lease) => new(Path.Combine(_own, $"{lease.RunId}-{lease.Attempt}"));

    public void Dispose()
    {
        _lock?.Dispose();
        Remove(_own);
    }

    private static void Remove(string folder)
    {
        BestEffort.Try(() => Directory.Delete(folder, recursive: true));
        BestEffort.Try(() => File.Delete(folder + LockEnding));
    }
}
