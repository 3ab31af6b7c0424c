using Microsoft.Win32.SafeHandles;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Storage.Files;

/// <summary>Uploads on their way in, on this server's own disk. One that breaks off goes on from its length.</summary>
public sealed class IncomingFiles(Home home)
{
    /// <summary>How long an upload that has broken off is kept.</summary>
    internal static readonly TimeSpan KeptFor = TimeSpan.FromHours(1);

    private readonly PacedDisk _disk = new();

    internal string Folder { get; } = Path.Combine(home.Cache, "incoming");

    /// <param name="sender">Any text that tells this upload from another of the same content.</param>
    public string PathOf(string sender, string hash)
    {
        Directory.CreateDirectory(Folder);
        return ContentFolder.IsHash(hash)
            ? Path.Combine(Folder, $"{Identity.Of(sender)}.{hash}")
            : throw new ArgumentException("Not a SHA-256 in lower-case hexadecimal.", nameof(hash));
    }

    /// <summary>A folder for one upload, which its caller deletes.</summary>
    public DirectoryInfo NewFolder() => Directory.CreateDirectory(Path.Combine(Folder, Guid.NewGuid().ToString("N")));

    public long Received(string sender, string hash) =>
        new FileInfo(PathOf(sender, hash)) is { Exists: true } file ? file.Length : 0;

    /// <summary>Adds to an upload, in steps that leave the disk to the database in between.</summary>
    public Task WriteAsync(SafeFileHandle file, ReadOnlyMemory<byte> piece, long offset) =>
        _disk.WriteAsync(file, piece, offset);

    /// <inheritdoc cref="WriteAsync"/>
    public Task CopyAsync(Stream source, SafeFileHandle file, long offset, CancellationToken cancellation) =>
        _disk.CopyAsync(source, file, offset, cancellation);

    /// <summary>Drops what a sender has left unfinished.</summary>
    public void Abandon(string sender)
    {
        if (Directory.Exists(Folder))
        {
            Array.ForEach(Directory.GetFiles(Folder, $"{Identity.Of(sender)}.*"), File.Delete);
        }
    }
}
