using System.Security.Cryptography;

namespace SpdBench.Sweeps;

/// <summary>A folder of files named by their SHA-256. A file appears whole or not at all.</summary>
public sealed class ContentFolder(string folder)
{
    public string Folder { get; } = folder;

    public static bool IsHash(string text) => text.Length == 64 && text.All(char.IsAsciiHexDigitLower);

    public string PathOf(string hash) => IsHash(hash)
        ? Path.Combine(Folder, hash)
        : throw new ArgumentException("Not a SHA-256 in lower-case hexadecimal.", nameof(hash));

    public bool Contains(string hash) => IsHash(hash) && File.Exists(PathOf(hash));

    /// <summary>Stores what <paramref name="write"/> writes, and gives its hash.</summary>
    /// <exception cref="InvalidDataException">
    /// The content's hash is not <paramref name="expected"/>; nothing is stored.
    /// </exception>
    public async Task<string> AddAsync(Func<Stream, Task> write, string? expected = null)
    {
        Directory.CreateDirectory(Folder);
        var partial = Path.Combine(Folder, $"{Guid.NewGuid():N}.partial");
        try
        {
            string hash;
            await using (var file = new FileStream(partial, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16))
            {
                await write(file);
                file.Flush();
                file.Position = 0;

                // The disk works while the hash is taken.
                var handle = file.SafeFileHandle;
                var flushed = Task.Run(() => RandomAccess.FlushToDisk(handle));
                hash = Convert.ToHexStringLower(SHA256.HashData(file));
                await flushed;
            }

            if (expected is not null && hash != expected)
            {
                throw new InvalidDataException($"The content's SHA-256 is {hash}, not {expected}.");
            }

            if (!Contains(hash))
            {
                File.Move(partial, PathOf(hash), overwrite: true);
            }

            return hash;
        }
        finally
        {
            File.Delete(partial);
        }
    }

    /// <summary>The same, for a writer that does not wait.</summary>
    public string Add(Action<Stream> write) => AddAsync(file =>
    {
        write(file);
        return Task.CompletedTask;
    }).GetAwaiter().GetResult();
}
