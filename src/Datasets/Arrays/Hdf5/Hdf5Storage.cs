using System.IO.Compression;
using SpdBench.Datasets.Binary;

namespace SpdBench.Datasets.Arrays.Hdf5;

/// <summary>Gathers the bytes of an HDF5 array, row-major, from compact, contiguous or chunked storage.</summary>
internal sealed class Hdf5Storage(Hdf5File file, long[] dims, int elementBytes)
{
    private const int Deflate = 1;
    private const int Shuffle = 2;
    private const int Fletcher = 3;

    private readonly int _bytes = DataLimits.ArraySize([.. dims]) * (long)elementBytes is var bytes && bytes <= Array.MaxLength
        ? (int)bytes
        : DataLimits.ArraySize(bytes);

    public byte[] Read(byte[] layoutMessage, byte[]? filterMessage)
    {
        var layout = new ByteReader(layoutMessage);
        var bytes = layout.Bytes(2) switch
        {
            _ when _bytes == 0 => [],
            [3, 0] => layout.Bytes(layout.UInt16()),
            [3, 1] => file.Bytes(
                layout.Int64() is not Hdf5File.Undefined and var address ? address : throw Hdf5File.Unsupported, _bytes),
            [3, 2] when dims.Length > 0 && layout.Bytes(1)[0] == dims.Length + 1 =>
                Chunks(layout, filterMessage is null ? [] : Filters(new ByteReader(filterMessage))),
            _ => throw Hdf5File.Unsupported,
        };
        return bytes.Length == _bytes ? bytes : throw ByteReader.Damaged("an array's content does not match its shape");
    }

    private static int[] Filters(ByteReader message)
    {
        var header = message.Bytes(8);
        return header[0] != 1 ? throw Hdf5File.Unsupported : [.. Enumerable.Range(0, header[1]).Select(_ =>
        {
            var id = message.UInt16();
            var nameBytes = message.UInt16();
            _ = message.UInt16();
            var values = message.UInt16();
            message.Skip(nameBytes + (4 * (values + (values % 2))));
            return id;
        })];
    }

    private static byte[] Inflate(byte[] content, int chunkBytes)
    {
        using var stream = new ZLibStream(new MemoryStream(content), CompressionMode.Decompress);
        var inflated = GC.AllocateUninitializedArray<byte>(chunkBytes);
        var length = stream.ReadAtLeast(inflated, chunkBytes, throwOnEndOfStream: false);

        // A checksum may follow, and the read past the end makes zlib verify its own.
        Span<byte> rest = stackalloc byte[8];
        var extra = stream.ReadAtLeast(rest, rest.Length, throwOnEndOfStream: false);
        return length == chunkBytes && extra == 0 ? inflated : [.. inflated.AsSpan(0, length), .. rest[..extra]];
    }

    private byte[] Chunks(ByteReader layout, int[] filters)
    {
        var tree = layout.Int64();
        var chunk = Array.ConvertAll(dims, _ => layout.UInt32());
        var chunkBytes = DataLimits.ArraySize([.. chunk, elementBytes]);
        var leaves = tree == Hdf5File.Undefined ? [] : file.Leaves(tree, keyBytes: 16 + (8 * dims.Length)).ToArray();

        // MATLAB writes every chunk, so a missing one means that the shape is wrong.
        if (chunkBytes == 0 || leaves.Length != dims.Zip(chunk, (length, step) => Math.Ceiling((double)length / step))
            .Aggregate(1.0, (product, count) => product * count))
        {
            throw ByteReader.Damaged("an array's chunks do not cover it");
        }

        file.Expand((double)leaves.Length * chunkBytes * Math.Max(filters.Length - 2, 1));
        var isOneChunk = chunk.SequenceEqual(dims);
        var whole = isOneChunk ? [] : new byte[_bytes];
        foreach (var (keyBytes, address) in leaves)
        {
            var key = new ByteReader(keyBytes);
            var content = file.Bytes(address, key.UInt32());
            var skipped = key.UInt32();
            foreach (var (_, filter) in filters.Index().Reverse().Where(filter => (skipped >> filter.Index & 1) == 0))
            {
                content = Undo(filter, content, chunkBytes);
            }

            var corner = Array.ConvertAll(dims, length => key.Int64() is >= 0 and var offset && offset < length
                ? offset
                : throw ByteReader.Damaged("a chunk lies outside its array"));
            if (content.Length != chunkBytes)
            {
                throw ByteReader.Damaged("a chunk has the wrong size");
            }

            if (isOneChunk)
            {
                return content;
            }

            Place(content, whole, chunk, corner, 0);
        }

        return whole;
    }

    private byte[] Undo(int filter, byte[] content, int chunkBytes)
    {
        switch (filter)
        {
            case Deflate:
                return Inflate(content, chunkBytes);
            case Shuffle:
                var count = content.Length / elementBytes;
                var restored = content.ToArray();
                for (var i = 0; i < count * elementBytes; i++)
                {
                    restored[i] = content[(i % elementBytes * count) + (i / elementBytes)];
                }

                return restored;
            default:
                return filter == Fletcher && content.Length >= 4 ? content[..^4] : throw Hdf5File.Unsupported;
        }
    }

    /// <summary>Copies the part of a chunk that lies inside the array, one axis at a time.</summary>
    private void Place(ReadOnlySpan<byte> source, Span<byte> target, long[] chunk, long[] corner, int axis)
    {
        var from = source.Length / (int)chunk[axis];
        var to = target.Length / (int)dims[axis];
        var count = (int)Math.Min(chunk[axis], dims[axis] - corner[axis]);
        target = target[((int)corner[axis] * to)..];
        if (axis == dims.Length - 1)
        {
            source[..(count * from)].CopyTo(target);
            return;
        }

        for (var i = 0; i < count; i++)
        {
            Place(source.Slice(i * from, from), target.Slice(i * to, to), chunk, corner, axis + 1);
        }
    }
}
