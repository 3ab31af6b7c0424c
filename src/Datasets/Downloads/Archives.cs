using System.Formats.Tar;
using System.IO.Compression;
using SpdBench.Datasets.Binary;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Downloads;

/// <summary>
/// Unpacks zip and gzipped tar archives. Only plain files are written, only inside the folder, and only up to the
/// limits.
/// </summary>
internal static class Archives
{
    private const int MaxEntries = 200_000;

    public static void Unpack(string path, string folder, CancellationToken cancellation) => FileErrors.Reading(path, () =>
    {
        using var file = File.OpenRead(path);
        var start = new ByteReader(file).Bytes(2);
        file.Position = 0;
        var entries = start switch
        {
            [(byte)'P', (byte)'K'] => ZipEntries(file),
            [0x1F, 0x8B] => TarEntries(file),
            _ => throw new InputException("this is neither a zip nor a gzipped tar archive. Delete it, and download it again."),
        };
        var root = Directory.CreateDirectory(folder).FullName;
        foreach (var (index, (name, content)) in entries.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            CheckCount(index + 1);
            var target = Inside(root, name);
            if (content is not null)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(target)!);
                using var output = File.Create(target);
                content.CopyTo(output);
            }
        }
    });

    private static IEnumerable<(string Name, Stream? Content)> ZipEntries(FileStream file)
    {
        using var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        CheckCount(zip.Entries.Count);
        DataLimits.CheckExpansion(zip.Entries.Sum(entry => Math.Abs((double)entry.Length)), file.Length);
        foreach (var entry in zip.Entries)
        {
            using var content = entry.FullName is [.., '/' or '\\'] ? null : new CheckedEntryStream(entry);
            yield return (entry.FullName, content);
        }
    }

    private static IEnumerable<(string Name, Stream? Content)> TarEntries(FileStream file)
    {
        using var unzipped = new MeteredGzip(file);
        using var tar = new TarReader(unzipped, leaveOpen: true);
        while (Next(tar) is { } entry)
        {
            if (entry.EntryType is TarEntryType.RegularFile or TarEntryType.V7RegularFile or TarEntryType.ContiguousFile)
            {
                DataLimits.CheckExpansion(entry.Length, file.Length);
                yield return (entry.Name, entry.DataStream ?? Stream.Null);
            }
            else
            {
                yield return (entry is PaxGlobalExtendedAttributesTarEntry ? "." : entry.Name, null);
            }
        }

        unzipped.CopyTo(Stream.Null);
    }

    private static TarEntry? Next(TarReader tar)
    {
        try
        {
            return tar.GetNextEntry();
        }
        catch (Exception error) when (error is FormatException or OverflowException or NotSupportedException or InvalidOperationException or ArgumentException)
        {
            throw ByteReader.Damaged("an entry's header cannot be read");
        }
    }

    private static string Inside(string root, string name)
    {
        var segments = name.Split('/', '\\');
        return name is ['/' or '\\', ..] or [_, ':', ..] || name.Contains('\0') || segments.Contains("..")
            || (OperatingSystem.IsWindows()
                && segments.Any(segment => segment.Contains(':') || segment.StartsWith("..", StringComparison.Ordinal)))
            ? throw new InputException(
                $"its entry '{name.Replace('\0', ' ')}' would be written outside the folder, so it is not unpacked.")
            : Path.Join([root, .. segments]);
    }

    private static void CheckCount(int entries)
    {
        if (entries > MaxEntries)
        {
            throw new InputException($"it has more than {MaxEntries:N0} entries, which is the limit.");
        }
    }

    /// <summary>
    /// Stops as soon as the content outgrows what has been read of the file, and notices a cut, which
    /// <see cref="GZipStream"/> takes for the end.
    /// </summary>
    private sealed class MeteredGzip(FileStream file) : ForwardStream
    {
        private readonly GZipStream _content = new(file, CompressionMode.Decompress, leaveOpen: true);
        private long _read;

        public override int Read(Span<byte> buffer)
        {
            var count = _content.Read(buffer);
            DataLimits.CheckExpansion(_read += count, file.Position);
            return count > 0 || buffer.Length == 0 || StatedLength() == (uint)_read ? count : throw new EndOfStreamException();
        }

        protected override void Dispose(bool disposing)
        {
            _content.Dispose();
            base.Dispose(disposing);
        }

        private uint StatedLength()
        {
            Span<byte> trailer = stackalloc byte[4];
            RandomAccess.Read(file.SafeFileHandle, trailer, Math.Max(0, file.Length - 4));
            return BitConverter.ToUInt32(trailer);
        }
    }
}
