using SpdBench.Datasets.Arrays;

namespace SpdBench.Datasets.Tests.Support;

/// <summary>Writes MATLAB's HDF5 layout. Arrays of more than four numbers are deflated in chunks of 2 along every axis.</summary>
internal sealed class Mat73
{
    private const int SuperblockBytes = 96;

    private readonly List<byte> _body = [];

    public static byte[] File(IReadOnlyDictionary<string, Variable> variables)
    {
        var writer = new Mat73();
        var root = writer.Group(variables.Select(variable => (variable.Key, writer.Write(variable.Value))));
        return Bytes.Join(
            Bytes.Text("MATLAB 7.3 MAT-file", 124, ' '), Bytes.Of<short>(0x0200, 0x4D49), new byte[384],
            [0x89, .. "HDF\r\n\u001A\n"u8, 0, 0, 0, 0, 0, 8, 8, 0, 4, 0, 16, 0, 0, 0, 0, 0],
            Bytes.Of<long>(512, -1, 512 + SuperblockBytes + writer._body.Count, -1, 0, root, 0, 0, 0),
            [.. writer._body]);
    }

    private static byte[] Message(short type, byte[] body) => Bytes.Padded([.. Bytes.Of<short>(type, (short)Bytes.Padded(body).Length, 0, 0), .. body]);

    private static byte[] Space(params IReadOnlyList<long> dims) => [1, (byte)dims.Count, 0, 0, 0, 0, 0, 0, .. Bytes.Of<long>(dims)];

    private static byte[] Class(string name) =>
        Message(0x0C, Bytes.Join(Bytes.Of<short>(1, 13, 8, 8), Bytes.Text("MATLAB_class", 16), Bytes.Of(0x13, name.Length), Space(), Bytes.Text(name)));

    private long Put(params IEnumerable<byte[]> parts)
    {
        var content = Bytes.Padded(Bytes.Join(parts));
        _body.AddRange(content);
        return SuperblockBytes + _body.Count - content.Length;
    }

    private long Object(params byte[][] messages) => Put([Bytes.Of(1 | (messages.Length << 16), 1, messages.Sum(message => message.Length), 0), .. messages]);

    private long Tree(byte type, byte[][] entries, int keyBytes) => Put([[.. "TREE"u8, type, 0], Bytes.Of((short)entries.Length), Bytes.Of(-1L, -1L), .. entries, new byte[keyBytes]]);

    private long Group(IEnumerable<(string Name, long Address)> members, params byte[][] attributes)
    {
        var all = members.ToArray();
        var heap = Put([.. "HEAP"u8, 0, 0, 0, 0], Bytes.Of(16L * all.Length, 1, Put(all.Select(member => Bytes.Text(member.Name, 16)))));
        var node = Put([[.. "SNOD"u8, 1, 0], Bytes.Of((short)all.Length), .. all.Select((member, index) => Bytes.Of(16L * index, member.Address, 0, 0, 0))]);
        return Object([Message(0x11, Bytes.Of(Tree(0, [Bytes.Of(0, node)], 8), heap)), .. attributes]);
    }

    private long Write(Variable variable) => variable switch
    {
        NumericArray { Imaginary: { } imaginary } numbers =>
            Array(numbers.Shape, 0x16, 16, Contiguous(Bytes.Of(numbers.Real.Zip(imaginary).SelectMany(pair => new[] { pair.First, pair.Second }))), Class("double")),
        NumericArray { Real.Length: <= 4 } numbers => Array(numbers.Shape, 0x11, 8, Message(8, [3, 0, .. Bytes.Of((short)(8 * numbers.Real.Length)), .. Bytes.Of(numbers.Real)]), Class("double")),
        NumericArray numbers => Array(numbers.Shape, 0x11, 8, Chunked(numbers), Message(0x0B, Bytes.Of<short>(0x0101, 0, 0, 0, 1, 0, 0, 0)), Class("double")),
        TextArray { Items: [var text] } => Array([1, text.Length], 0x10, 2, Contiguous(Bytes.Of(text)), Class("char")),
        CellArray cells => References(cells.Items, Class("cell")),
        StructArray { Items: [var fields] } => Group(fields.Select(field => (field.Key, Write(field.Value))), Class("struct")),
        StructArray { Items: var items } => Group(items[0].Keys.Select(key => (key, References([.. items.Select(item => item[key])]))), Class("struct")),
        _ => throw new ArgumentOutOfRangeException(nameof(variable)),
    };

    private long References(Variable[] items, params byte[][] attributes) => Array([1, items.Length], 0x17, 8, [Contiguous(Bytes.Of(items.Select(Write))), .. attributes]);

    private long Array(int[] shape, int type, int size, params byte[][] messages) => Object([Message(1, Space([.. Enumerable.Reverse(shape)])), Message(3, Bytes.Of(type, size)), .. messages]);

    private byte[] Contiguous(byte[] content) => Message(8, [3, 1, .. Bytes.Of(Put(content), content.Length)]);

    private byte[] Chunked(NumericArray numbers)
    {
        int[] dims = [.. Enumerable.Reverse(numbers.Shape)];
        static IEnumerable<int[]> Grid(IEnumerable<int> ends, int step) => ends.Aggregate<int, IEnumerable<int[]>>(
            [[]], (points, end) => points.SelectMany(point => Enumerable.Sequence(0, end - 1, step).Select(index => (int[])[.. point, index])));
        double At(int[] point) => point.Zip(dims).All(axis => axis.First < axis.Second) ? numbers.Real[point.Zip(dims).Aggregate(0, (index, axis) => (index * axis.Second) + axis.First)] : 0;
        byte[][] entries = [.. Grid(dims, 2).Select(corner =>
        {
            var packed = Bytes.Zlib(Bytes.Of(Grid(dims.Select(_ => 2), 1).Select(offset => At([.. corner.Zip(offset, (a, b) => a + b)]))));
            return Bytes.Join(Bytes.Of(packed.Length, 0), Bytes.Of<long>([.. corner, 0, Put(packed)]));
        })];
        return Message(8, [3, 2, (byte)(dims.Length + 1), .. Bytes.Of(Tree(1, entries, 16 + (8 * dims.Length))), .. Bytes.Of([.. dims.Select(_ => 2), 8])]);
    }
}
