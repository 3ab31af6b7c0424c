using System.IO.Compression;
using System.IO.Hashing;

namespace SpdBench.Datasets.Binary;

/// <summary>
/// The content of a zip entry, held to its stated length and checksum. <see cref="ZipArchive"/> does not verify the
/// checksum.
/// </summary>
internal sealed class CheckedEntryStream(ZipArchiveEntry entry) : ForwardStream
{
    private readonly Stream _content = entry.Open();
    private readonly Crc32 _checksum = new();
    private long _read;

    public override int Read(Span<byte> buffer)
    {
        var count = _content.Read(buffer);
        _checksum.Append(buffer[..count]);
        _read += count;
        var ended = _read >= entry.Length || (count == 0 && buffer.Length > 0);
        return ended && (_read != entry.Length || _checksum.GetCurrentHashAsUInt32() != entry.Crc32)
            ? throw new InvalidDataException($"'{entry.FullName}' does not match its checksum")
            : count;
    }

    protected override void Dispose(bool disposing)
    {
        _content.Dispose();
        base.Dispose(disposing);
    }
}
