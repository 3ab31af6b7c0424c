namespace SpdBench.Storage.Files.Stores;

/// <summary>Files in one folder, which several servers may share.</summary>
internal sealed class FolderStore(string folder) : IFileStore
{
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
            PathOf(name), FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, bufferSize: 0);
        file.Position = offset;
        return await file.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, cancellation);
    }

    /// <summary>On a thread of its own: a disk may take seconds, and the pool's threads answer heartbeats.</summary>
    public Task PutAsync(string name, string path, bool mayMove, CancellationToken cancellation) =>
        Task.Factory.StartNew(
            () => Put(name, path, mayMove), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public Task DeleteAsync(string name, CancellationToken cancellation) => File.Exists(PathOf(name))
        ? Task.Run(() => File.Delete(PathOf(name)), cancellation)
        : Task.CompletedTask;

    public Task<List<ListedFile>> ListAsync(CancellationToken cancellation)
    {
        var files = Directory.Exists(folder) ? new DirectoryInfo(folder).GetFiles() : [];
        return Task.FromResult(files.Where(file => file.Exists)
            .Select(file => new ListedFile(file.Name, file.Length, file.LastWriteTimeUtc))
            .ToList());
    }

    private string PathOf(string name) => Path.Combine(folder, name);

    private void Put(string name, string path, bool mayMove)
    {
        Directory.CreateDirectory(folder);

        // A move to another disk is a copy, which must not be seen half done.
        var partial = PathOf($"{Guid.NewGuid():N}.partial");
        try
        {
            if (mayMove)
            {
                File.Move(path, partial);
            }
            else
            {
                File.Copy(path, partial);
            }

            using (var file = File.OpenHandle(partial, FileMode.Open, FileAccess.ReadWrite))
            {
                RandomAccess.FlushToDisk(file);
            }

            File.Move(partial, PathOf(name), overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }
}
