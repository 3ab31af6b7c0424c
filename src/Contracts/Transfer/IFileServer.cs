namespace SpdBench.Contracts.Transfer;

/// <summary>A file on its way to the store.</summary>
/// <param name="Sender">
/// Who sends it. A sender has one upload at a time, and a new one replaces what it left unfinished.
/// </param>
public sealed record Upload(string Sender, string Hash, long Bytes);

/// <param name="Received">Where the next piece must start.</param>
/// <param name="IsStored">Whether the whole file has been verified and stored.</param>
public sealed record UploadState(long Received, bool IsStored);

/// <summary>Moves stored files piece by piece, so that a transfer that breaks off goes on where it was.</summary>
public interface IFileServer
{
    /// <summary>
    /// Fills the buffer unless the file ends first, and gives the count. Null when there is no such file.
    /// </summary>
    Task<int?> ReadAsync(string hash, long offset, Memory<byte> buffer, CancellationToken cancellation);

    /// <summary>
    /// Adds a piece, if it starts where the server's copy ends. An empty piece asks how things stand, and after the
    /// last piece it is sent until the file is stored.
    /// </summary>
    Task<UploadState> WriteAsync(
        Upload upload, long offset, ReadOnlyMemory<byte> piece, CancellationToken cancellation);
}
