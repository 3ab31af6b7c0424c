namespace SpdBench.Storage.Files.Stores;

/// <summary>Files in one folder, which several servers may share.</summary>
internal sealed class FolderStore(string folder) : IFileStore
{
    private readonly PacedDisk _disk = new();

    public string Location => folder;

    public Task<long?> SizeAsync(string name, CancellationToken cancellation) =>
        Task.FromResult<long?>(new FileInfo(PathOf(name)) is { Exists: true } file ? file.Length : null);

    public async Task<int?> ReadAsync(string name, long offset, Memory<byte> buffer, CancellationToken cancellation)
    {
        if (!File.Exists(PathOf(name)))
        {
            return null;
        }

        await using var file = new FileStream(
            PathOf(name), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        file.Position = offset;
        return await file.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, cancellation);
    }

    public async Task PutAsync(string name, string path, bool mayMove, CancellationToken cancellation)
    {
        Directory.CreateDirectory(folder);

        // A copy must not be seen half done.
        var partial = PathOf($"{Guid.NewGuid():N}.partial");
        try
        {
            var isMoved = mayMove && TryRename(path, partial);
            using (var file = File.OpenHandle(partial, FileMode.OpenOrCreate, FileAccess.ReadWrite))
            {
                if (!isMoved)
                {
                    await using var source = File.OpenRead(path);
                    await _disk.CopyAsync(source, file, 0, cancellation);
                }

                await _disk.InTurnAsync(() => RandomAccess.FlushToDisk(file));
            }

            File.Move(partial, PathOf(name), overwrite: true);

            // .NET cannot flush a folder. A journal makes the new name last when the file is flushed again.
            using var named = File.OpenHandle(PathOf(name), access: FileAccess.Write, share: FileShare.ReadWrite | FileShare.Delete);
            await _disk.InTurnAsync(() => RandomAccess.FlushToDisk(named));
        }
        finally
        {
            File.Delete(partial);
        }
    }

    public Task DeleteAsync(string name, CancellationToken cancellation) =>
        File.Exists(PathOf(name)) ? _disk.InTurnAsync(() => File.Delete(PathOf(name))) : Task.CompletedTask;

    public Task<List<ListedFile>> ListAsync(CancellationToken cancellation)
    {
        var files = Directory.Exists(folder) ? new DirectoryInfo(folder).GetFiles() : [];
        return Task.FromResult(files.Where(file => file.Exists)
            .Select(file => new ListedFile(file.Name, file.Length, file.LastWriteTimeUtc))
            .ToList());
    }

    /// <summary>False between two disks, where <see cref="File.Move(string, string)"/> would copy all at once.</summary>
    private static bool TryRename(string path, string destination)
    {
        try
        {
            Directory.Move(path, destination);
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    private string PathOf(string name) => Path.Combine(folder, name);
}
