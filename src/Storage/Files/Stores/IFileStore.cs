namespace SpdBench.Storage.Files.Stores;

internal sealed record ListedFile(string Name, long Bytes, DateTime WrittenAt);

/// <summary>
/// A place for files that never change. Each appears whole or not at all. A place that cannot be reached throws
/// <see cref="IOException"/>, which must not be taken for a missing file.
/// </summary>
internal interface IFileStore
{
    /// <summary>What people call it: a folder, or an <c>s3://</c> address.</summary>
    string Location { get; }

    /// <summary>Null when there is no such file.</summary>
    Task<long?> SizeAsync(string name, CancellationToken cancellation);

    /// <summary>
    /// Fills the buffer unless the file ends first, and gives the count. Null when there is no such file.
    /// </summary>
    Task<int?> ReadAsync(string name, long offset, Memory<byte> buffer, CancellationToken cancellation);

    /// <param name="mayMove">Whether the file at <paramref name="path"/> may be taken away, which saves a copy.</param>
    Task PutAsync(string name, string path, bool mayMove, CancellationToken cancellation);

    /// <summary>Does nothing when there is no such file.</summary>
    Task DeleteAsync(string name, CancellationToken cancellation);

    Task<List<ListedFile>> ListAsync(CancellationToken cancellation);
}
