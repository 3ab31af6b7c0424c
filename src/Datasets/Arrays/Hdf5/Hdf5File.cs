using SpdBench.Datasets.Binary;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Arrays.Hdf5;

/// <summary>
/// The part of HDF5 that MATLAB writes: superblock 0 or 1, version 1 object headers, symbol tables and B-trees. Uploads pass
/// through it, so it follows no link to another file, and it charges all it reads to a budget, which ends any cycle.
/// </summary>
internal sealed class Hdf5File
{
    public const long Undefined = -1;

    private const int Start = 512;
    private const int Continuation = 0x10;
    private const int MaxTreeDepth = 32;

    private readonly ByteReader _file;
    private readonly long _length;
    private long _spent;
    private double _expanded;

    public Hdf5File(ByteReader file)
    {
        _file = file;
        _length = file.Position + file.Remaining;
        var block = Block(0, 96, "\u0089HDF\r\n\u001A\n");
        var fields = block.Bytes(16);
        if (fields is not [0 or 1, _, _, _, _, 8, 8, ..])
        {
            throw Unsupported;
        }

        block.Skip(16 + (4 * fields[0]));
        var end = block.Int64();
        block.Skip(16);
        Root = end <= _length ? block.Int64() : throw ByteReader.Damaged($"it should have {end:N0} bytes, and has {_length:N0}");
    }

    public static InputException Unsupported =>
        new("it uses features of HDF5 that MATLAB does not write, or is damaged. Save it again from MATLAB, or with -v7.");

    public long Root { get; }

    public byte[] Bytes(long address, long count)
    {
        _file.MoveTo(address + Start);
        _file.Require(count);
        return (_spent += count + 8) <= 4 * _length
            ? _file.Bytes(count)
            : throw ByteReader.Damaged("its parts refer to one another in a circle");
    }

    /// <summary>Counts memory that is about to be filled from compressed or unwritten storage.</summary>
    public void Expand(double bytes) => DataLimits.CheckExpansion(_expanded += bytes, _length);

    /// <summary>An object's header messages, by type.</summary>
    public ILookup<int, byte[]> Messages(long address)
    {
        var header = Block(address, 16);
        if (header.Bytes(8) is not [1, ..])
        {
            throw Unsupported;
        }

        var messages = new List<(int Type, byte[] Body)>();
        var blocks = new Queue<ByteReader>([Block(address + 16, header.UInt32())]);
        while (blocks.TryDequeue(out var block))
        {
            while (block.Remaining >= 8)
            {
                var type = block.UInt16();
                var size = block.UInt16();
                _ = block.Int32();
                messages.Add((type, block.Bytes(size)));
                if (type == Continuation)
                {
                    var place = new ByteReader(messages[^1].Body);
                    blocks.Enqueue(Block(place.Int64(), place.Int64()));
                }
            }
        }

        return messages.ToLookup(message => message.Type, message => message.Body);
    }

    /// <summary>The names and addresses in a group, given its symbol table message.</summary>
    public IEnumerable<(string Name, long Address)> Members(byte[] symbolTable)
    {
        var message = new ByteReader(symbolTable);
        var tree = message.Int64();
        var heap = Block(message.Int64(), 32, "HEAP");
        _ = heap.Int32();
        var size = heap.Int64();
        _ = heap.Int64();
        var address = heap.Int64();
        var names = Bytes(address, size);
        foreach (var (_, node) in Leaves(tree, keyBytes: 8))
        {
            var count = Block(node, 8, "SNOD").UInt32() >> 16;
            for (var entries = Block(node + 8, 40 * count); entries.Remaining > 0; entries.Skip(24))
            {
                var name = entries.Int64();
                var target = entries.Int64();
                if (target != Undefined)
                {
                    yield return (name >= 0 && name < names.Length
                        ? ByteReader.DecodeText(names.AsSpan((int)name, (int)Math.Min(256, names.Length - name)))
                        : throw Unsupported, target);
                }
            }
        }
    }

    /// <summary>What the lowest nodes of a B-tree point to, each with the key before it.</summary>
    public IEnumerable<(byte[] Key, long Address)> Leaves(long address, int keyBytes, int above = MaxTreeDepth)
    {
        var header = Block(address, 24, "TREE");
        var level = header.Bytes(2)[1];
        var count = header.UInt16();
        for (var entries = level < above
            ? Block(address + 24, count * (keyBytes + 8L))
            : throw Unsupported; entries.Remaining > 0;)
        {
            var entry = (Key: entries.Bytes(keyBytes), Address: entries.Int64());
            foreach (var leaf in level == 0 ? [entry] : Leaves(entry.Address, keyBytes, level))
            {
                yield return leaf;
            }
        }
    }

    private ByteReader Block(long address, long count, string signature = "")
    {
        var block = new ByteReader(Bytes(address, count));
        return System.Text.Encoding.Latin1.GetString(block.Bytes(signature.Length)) == signature
            ? block
            : throw ByteReader.Damaged($"the structure at byte {address + Start:N0} lacks its signature");
    }
}
