using System.Buffers.Binary;
using SpdBench.Datasets.Binary;

namespace SpdBench.Datasets.Arrays.Hdf5;

/// <summary>
/// Reads MATLAB's <c>-v7.3</c> format: HDF5 with each array's axes reversed, its class in an attribute, and cells as
/// references.
/// </summary>
internal sealed class Mat73File(Hdf5File file)
{
    private const int Dataspace = 0x01;
    private const int Datatype = 0x03;
    private const int Layout = 0x08;
    private const int Filters = 0x0B;
    private const int Attribute = 0x0C;
    private const int SymbolTable = 0x11;

    /// <summary>MATLAB points every empty cell at one object.</summary>
    private readonly Dictionary<long, Node> _empties = [];

    public static Dictionary<string, Variable> Read(ByteReader reader)
    {
        var file = new Hdf5File(reader);
        return new Mat73File(file).Members(file.Messages(file.Root), 0)
            .ToDictionary(member => member.Key, member => member.Value.Value);
    }

    private static Dictionary<string, byte[]> Attributes(ILookup<int, byte[]> messages)
    {
        var attributes = new Dictionary<string, byte[]>();
        foreach (var message in messages[Attribute].Select(body => new ByteReader(body)))
        {
            var version = message.Bytes(2)[0];
            var name = message.UInt16();
            var type = message.UInt16();
            var space = message.UInt16();
            int Padded(int size) => version == 1 ? (size + 7) & ~7 : size;
            message.Skip(version == 3 ? 1 : 0);
            var key = message.Text(Padded(name));
            message.Skip(Padded(type) + Padded(space));
            attributes[key] = message.Bytes(message.Remaining);
        }

        return attributes;
    }

    private static long[] Dimensions(byte[] message)
    {
        var space = new ByteReader(message);
        var header = space.Bytes(4);
        space.Skip(header[0] == 1 ? 4 : 0);
        return header[1] <= 32 ? [.. Enumerable.Range(0, header[1]).Select(_ => space.Int64())] : throw Hdf5File.Unsupported;
    }

    /// <summary>A structure whose fields are all bare lists of references is an array of structures.</summary>
    private static StructArray Structure(Dictionary<string, Node> fields)
    {
        if (fields.Count == 0 || !fields.Values.All(field => field is { Class: "", Value: CellArray }))
        {
            return new([fields.ToDictionary(field => field.Key, field => field.Value.Value)]);
        }

        var columns = fields.ToDictionary(field => field.Key, field => ((CellArray)field.Value.Value).Items);
        return new([.. Enumerable.Range(0, columns.Values.Min(items => items.Length))
            .Select(index => columns.ToDictionary(column => column.Key, column => column.Value[index]))]);
    }

    private Dictionary<string, Node> Members(ILookup<int, byte[]> group, int depth) => file.Members(
        group[SymbolTable].FirstOrDefault() ?? throw Hdf5File.Unsupported)
        .Where(member => !member.Name.StartsWith('#'))
        .DistinctBy(member => member.Name)
        .ToDictionary(member => member.Name, member => ReadNode(member.Address, depth));

    private Node ReadNode(long address, int depth)
    {
        MatFile.CheckNesting(depth);
        if (_empties.TryGetValue(address, out var known))
        {
            return known;
        }

        var messages = file.Messages(address);
        var attributes = Attributes(messages);
        var name = ByteReader.DecodeText(attributes.GetValueOrDefault("MATLAB_class"));
        if (attributes.ContainsKey("MATLAB_empty"))
        {
            return _empties[address] = new(name, name == "char" ? new TextArray([]) : new NumericArray([0, 0], []));
        }

        return new(name, attributes.ContainsKey("MATLAB_sparse") || attributes.ContainsKey("MATLAB_object_decode")
            ? MatFile.Unsupported
            : messages.Contains(Layout) ? ReadArray(messages, name, depth)
            : Structure(Members(messages, depth + 1)));
    }

    private Variable ReadArray(ILookup<int, byte[]> messages, string name, int depth)
    {
        if (messages[Datatype].FirstOrDefault() is not { Length: >= 8 } type
            || messages[Dataspace].FirstOrDefault() is not { } space)
        {
            throw Hdf5File.Unsupported;
        }

        var dims = Dimensions(space);
        var size = BinaryPrimitives.ReadInt32LittleEndian(type.AsSpan(4));
        ByteReader Content() =>
            new(new Hdf5Storage(file, dims, size).Read(messages[Layout].First(), messages[Filters].FirstOrDefault()));
        var count = DataLimits.ArraySize(dims);
        int[] shape =
        [
            .. Enumerable.Reverse(dims).Select(length => (int)length),
            .. Enumerable.Repeat(1, Math.Max(0, 2 - dims.Length)),
        ];
        switch (type[0] & 0x0F)
        {
            case 7 when size == 8:
                var references = Content();
                return new CellArray([.. Enumerable.Range(0, count).Select(_ => ReadNode(references.Int64(), depth + 1).Value)]);
            case 6 when name is "double" or "single"
                && NumberType.Of(name == "double" ? 8 : 4, 'f') is { } part
                && size == 2 * part.Size:
                return NumericArray.Complex(shape, Content().Numbers(part, 2L * count), columnMajor: true);
            case 0 or 1 when NumberType.Of(size, (type[0] & 1) == 1 ? 'f' : (type[1] & 8) != 0 ? 'i' : 'u') is { } number:
                var content = Content();
                content.BigEndian = (type[1] & 1) == 1;
                var values = content.Numbers(number, count);
                return name == "char"
                    ? MatFile.Rows(string.Concat(values.Select(code => (char)code)), shape[0])
                    : new NumericArray(shape, values, ColumnMajor: true);
            default:
                return MatFile.Unsupported;
        }
    }

    private sealed record Node(string Class, Variable Value);
}
