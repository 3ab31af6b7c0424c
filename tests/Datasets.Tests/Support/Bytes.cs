using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace SpdBench.Datasets.Tests.Support;

/// <summary>Lays out the binary files that the tests read.</summary>
internal static class Bytes
{
    public static byte[] Of<T>(params IEnumerable<T> values)
        where T : unmanaged => MemoryMarshal.AsBytes<T>(values.ToArray()).ToArray();

    public static byte[] Of<T>(bool bigEndian, params IEnumerable<T> values)
        where T : unmanaged => Join(values.Select(value => bigEndian ? [.. Enumerable.Reverse(Of(value))] : Of(value)));

    public static byte[] Join(params IEnumerable<byte[]> parts) => [.. parts.SelectMany(part => part)];

    public static byte[] Text(object text, int width = 0, char fill = '\0')
    {
        var bytes = Encoding.UTF8.GetBytes($"{text}");
        return [.. bytes, .. Enumerable.Repeat((byte)fill, Math.Max(0, width - bytes.Length))];
    }

    public static byte[] Padded(byte[] bytes) => [.. bytes, .. new byte[-bytes.Length & 7]];

    public static byte[] Zlib(byte[] content) => Through(content, output => new ZLibStream(output, CompressionLevel.Optimal));

    public static byte[] Gzip(byte[] content) => Through(content, output => new GZipStream(output, CompressionLevel.Optimal));

    public static byte[] Zip(params IEnumerable<(string Name, byte[] Content)> entries)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in entries)
            {
                var entry = zip.CreateEntry(name);
                entry.LastWriteTime = DateTimeOffset.UnixEpoch.AddYears(30);
                using var stream = entry.Open();
                stream.Write(content);
            }
        }

        return bytes.ToArray();
    }

    private static byte[] Through(byte[] content, Func<Stream, Stream> wrap)
    {
        var bytes = new MemoryStream();
        using (var stream = wrap(bytes))
        {
            stream.Write(content);
        }

        return bytes.ToArray();
    }
}
