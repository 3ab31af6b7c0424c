using System.IO.Hashing;
using System.Runtime.InteropServices;
using SpdBench.Datasets.Binary;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Stored;

/// <summary>
/// The one form in which data are stored and sent, whose SHA-256 is their identity: <c>SPDBENCH</c>, the version and the
/// header's length as 32-bit integers, a JSON header padded with spaces, then every sample's doubles. All little-endian.
/// </summary>
public static class DatasetFile
{
    private const int Version = 1;
    private const int PreambleBytes = 16;
    private const int Alignment = 64;
    private const int MaxHeaderBytes = 128 << 20;

    private static ReadOnlySpan<byte> Magic => "SPDBENCH"u8;

    /// <summary>Writes front to back, holding one sample at a time.</summary>
    public static void Write(Stream stream, Dataset dataset)
    {
        var samples = dataset.Samples;
        var header = StoredHeader.Encode(new DatasetInfo(samples.Shape, samples.Labels, dataset.Generated, FindCopies(samples)));
        var padding = -(PreambleBytes + header.Length) & (Alignment - 1);
        stream.Write(Magic);
        stream.Write(MemoryMarshal.AsBytes<int>([Version, header.Length + padding]));
        stream.Write(header);
        stream.Write([.. Enumerable.Repeat((byte)' ', padding)]);
        for (var row = 0; row < samples.Count; row++)
        {
            stream.Write(MemoryMarshal.AsBytes(samples[row]));
        }
    }

    /// <summary>Whether a file starts as this form does.</summary>
    public static bool Is(string path) => FileErrors.Reading(path, StartsWithMagic);

    /// <exception cref="InputException">The file is not a whole data set in this form.</exception>
    public static DatasetInfo ReadInfo(string path) => ReadHeader(path).Info;

    /// <summary>Maps the file into memory, where all who open it share its pages.</summary>
    public static MappedDataset Open(string path)
    {
        var (info, offset) = ReadHeader(path);
        return new MappedDataset(path, info, offset);
    }

    private static bool StartsWithMagic(ByteReader reader) =>
        reader.Remaining >= PreambleBytes && Magic.SequenceEqual(reader.Bytes(Magic.Length));

    private static (DatasetInfo Info, long Offset) ReadHeader(string path) => FileErrors.Reading(path, reader =>
    {
        if (!StartsWithMagic(reader))
        {
            throw new InputException("this is not a data set stored by SpdBench.");
        }

        if (reader.Int32() is not Version and var version)
        {
            throw new InputException(
                $"the data set is stored in version {version} of the format, and this program reads version {Version}. Update SpdBench.");
        }

        var length = reader.UInt32();
        var info = length <= MaxHeaderBytes && (PreambleBytes + length) % Alignment == 0
            ? StoredHeader.Decode(reader.Bytes(length))
            : throw ByteReader.Damaged($"its header claims {length:N0} bytes");
        var expected = (long)info.Labels.Count * info.Shape.Size * sizeof(double);
        return reader.Remaining == expected
            ? (info, reader.Position)
            : throw ByteReader.Damaged($"its samples should take {expected:N0} bytes, and there are {reader.Remaining:N0}");
    });

    private static Dictionary<int, int> FindCopies(SampleSet samples)
    {
        var firstWith = new Dictionary<UInt128, int>();
        var copies = new Dictionary<int, int>();
        for (var row = 0; row < samples.Count; row++)
        {
            var hash = XxHash128.HashToUInt128(MemoryMarshal.AsBytes(samples[row]));
            if (!firstWith.TryAdd(hash, row))
            {
                copies[row] = firstWith[hash];
            }
        }

        return copies;
    }
}
