using System.Security.Cryptography;
using SpdBench.Inputs;
using SpdBench.Storage.Files;
using SpdBench.Storage.Ledger;
using SpdBench.Sweeps;

namespace SpdBench.Service;

/// <summary>How much of an upload this server has.</summary>
/// <param name="Received">Where to go on from.</param>
public sealed record UploadProgress(long Received);

/// <summary>
/// Streams uploads to this server's disk. One whose hash is stated is kept if it breaks off, and can go on.
/// </summary>
public sealed class DatasetInbox(IncomingFiles incoming)
{
    private const string Sender = "a data set";

    public UploadProgress ProgressOf(string hash) =>
        new(ContentFolder.IsHash(hash) ? incoming.Received(Sender, hash) : 0);

    /// <summary>Leaves the whole content at <paramref name="path"/>, and gives its hash.</summary>
    /// <exception cref="InputException">It does not have the hash that was stated.</exception>
    /// <exception cref="ConflictException">This server does not have what comes before the offset.</exception>
    internal async Task<string> ReceiveAsync(
        DatasetUpload upload, Stream content, string path, CancellationToken cancellation)
    {
        var expected = upload.Hash?.ToLowerInvariant();
        var resumable = expected is not null && ContentFolder.IsHash(expected)
            ? incoming.PathOf(Sender, expected)
            : null;
        await using var file = TryOpen(resumable) ?? (resumable is not null && upload.Offset > 0
            ? throw new IOException("that upload is still open on another connection. Try again.")
            : new FileStream(path, FileMode.CreateNew, FileAccess.ReadWrite));
        if (upload.Offset < 0 || upload.Offset > file.Length)
        {
            throw new ConflictException(
                $"This server has {file.Length} bytes of that upload, so it cannot go on from {upload.Offset}.");
        }

        file.SetLength(upload.Offset);
        await incoming.CopyAsync(content, file.SafeFileHandle, upload.Offset, cancellation);
        file.Position = 0;
        var hash = Convert.ToHexStringLower(await SHA256.HashDataAsync(file, cancellation));
        if (file.Name != path)
        {
            // While it is still locked, so that another upload of the same data cannot write to it.
            File.Move(file.Name, path);
        }

        return expected is null || hash == expected
            ? hash
            : throw new InputException($"the upload's SHA-256 is {hash}, not {upload.Hash}. Send it again.");
    }

    /// <summary>
    /// Null while another upload of the same data has it. Windows moves an open file only if that is allowed.
    /// </summary>
    private static FileStream? TryOpen(string? path)
    {
        try
        {
            var share = OperatingSystem.IsWindows() ? FileShare.Delete : FileShare.None;
            return path is null ? null : new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, share, 1 << 16);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }
}
