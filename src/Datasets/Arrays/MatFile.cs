using System.IO.Compression;
using System.Text;
using SpdBench.Datasets.Arrays.Hdf5;
using SpdBench.Datasets.Binary;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Arrays;

/// <summary>Reads MATLAB's Level 5 format (<c>-v6</c> and <c>-v7</c>), and hands <c>-v7.3</c> files on.</summary>
internal static class MatFile
{
    private const int Matrix = 14;
    private const int Compressed = 15;
    private const int MaxFieldNameBytes = 1 << 20;

    public static Unreadable Unsupported { get; } = new(
        "it is a sparse array, a string array or another MATLAB object. Convert it with full, char or cellstr before saving.");

    public static IReadOnlyDictionary<string, Variable> Read(string path) => FileErrors.Reading(path, reader =>
    {
        var header = reader.Bytes(Math.Min(128, reader.Remaining));
        if (header is not ([.., (byte)'I', (byte)'M'] or [.., (byte)'M', (byte)'I']) || header.Length < 128)
        {
            throw new InputException("this is not a MAT file of version 5 to 7.3. In MATLAB or Octave, save it with -v7.");
        }

        if (header is [.., 0, 2, (byte)'I', _] or [.., 2, 0, (byte)'M', _])
        {
            return Mat73File.Read(reader);
        }

        reader.BigEndian = header[126] == 'M';
        return ReadVariables(reader);
    });

    public static void CheckNesting(int depth)
    {
        if (depth > DataLimits.MaxNesting)
        {
            throw new InputException(
                $"its cells and structures are nested more than {DataLimits.MaxNesting} deep. Save the arrays as variables of their own.");
        }
    }

    /// <summary>The rows of a column-major character matrix, without their padding.</summary>
    public static TextArray Rows(string letters, int rows) => new(letters.Length == 0 || rows == 0 ? []
        : [.. Enumerable.Range(0, Math.Min(rows, letters.Length)).Select(row => string.Concat(
            Enumerable.Range(0, letters.Length / rows).Select(column => letters[row + (column * rows)])).TrimEnd(' ', '\0'))]);

    private static Dictionary<string, Variable> ReadVariables(ByteReader reader)
    {
        var variables = new Dictionary<string, Variable>();
        var stored = reader.Remaining;
        var expanded = 0L;
        while (reader.Remaining >= 8)
        {
            var tag = Element.Read(reader);
            var (name, value) = tag.Type == Compressed ? Inflate(tag) : ReadMatrix(reader, tag, 0);
            if (name.Length > 0)
            {
                variables[name] = value;
            }
        }

        return variables;

        (string, Variable) Inflate(Element tag)
        {
            using var content = new ZLibStream(new MemoryStream(reader.Bytes(tag.Size)), CompressionMode.Decompress);
            var start = new ByteReader(content, 8) { BigEndian = reader.BigEndian };
            var type = start.Int32();
            var size = start.UInt32();
            DataLimits.CheckExpansion(expanded += size, stored);
            var matrix = ReadMatrix(
                new ByteReader(content, size) { BigEndian = reader.BigEndian }, new Element(type, size, size), 0);

            // Reading to the end makes zlib verify its checksum.
            content.ReadAtLeast(stackalloc byte[8], 8, throwOnEndOfStream: false);
            return matrix;
        }
    }

    private static (string Name, Variable Value) ReadMatrix(ByteReader reader, Element tag, int depth)
    {
        CheckNesting(depth);
        if (tag.Type != Matrix)
        {
            throw ByteReader.Damaged($"an element of type {tag.Type} stands where an array should");
        }

        if (tag.Size == 0)
        {
            return ("", new NumericArray([0, 0], []));
        }

        var flags = (long)ReadNumbers(reader).FirstOrDefault();
        var result = (flags & 0xFF) == 17 ? (ReadName(reader), Unsupported) : ReadContent(reader, flags, depth);
        reader.MoveTo(reader.Position <= tag.End ? tag.End : throw ByteReader.Damaged("an array is longer than its header says"));
        return result;
    }

    private static (string, Variable) ReadContent(ByteReader reader, long flags, int depth)
    {
        var shape = Array.ConvertAll(ReadNumbers(reader), length => (int)length);
        var count = shape.Length is >= 2 and <= 32
            ? DataLimits.ArraySize([.. shape])
            : throw ByteReader.Damaged($"an array has {shape.Length} dimensions");
        var name = ReadName(reader);
        Variable Child() => ReadMatrix(reader, Element.Read(reader), depth + 1).Value;
        double[] Values() => ReadNumbers(reader) is var values && values.Length == count
            ? values
            : throw ByteReader.Damaged($"'{name}' should have {count:N0} values");
        switch (flags & 0xFF)
        {
            case 1:
                reader.Require(8L * count);
                return (name, new CellArray([.. Enumerable.Range(0, count).Select(_ => Child())]));
            case 2:
                var width = (int)ReadNumbers(reader).FirstOrDefault();
                var names = ReadBytes(reader, Element.Read(reader)) is { Length: <= MaxFieldNameBytes } bytes
                    ? bytes
                    : throw ByteReader.Damaged($"'{name}' has too many fields");
                var fields = names.Chunk(Math.Max(width, 1)).Select(field => ByteReader.DecodeText(field)).ToArray();
                count = fields.Length == 0 ? 0 : count;
                reader.Require(8L * count * fields.Length);
                return (name, new StructArray([.. Enumerable.Range(0, count).Select(
                    _ => fields.Select(field => (field, Child())).DistinctBy(entry => entry.field).ToDictionary())]));
            case 4:
                var letters = Element.Read(reader);
                var encoding = letters.Type switch
                {
                    4 or 17 => reader.BigEndian ? Encoding.BigEndianUnicode : Encoding.Unicode,
                    16 => Encoding.UTF8,
                    18 => new UTF32Encoding(reader.BigEndian, byteOrderMark: false),
                    _ => Encoding.Latin1,
                };
                return (name, Rows(encoding.GetString(ReadBytes(reader, letters)), shape[0]));
            case >= 6 and <= 15:
                return (name, new NumericArray(shape, Values(), ColumnMajor: true, (flags & 0x800) != 0 ? Values() : null));
            default:
                return (name, Unsupported);
        }
    }

    private static string ReadName(ByteReader reader) => ByteReader.DecodeText(ReadBytes(reader, Element.Read(reader)));

    private static byte[] ReadBytes(ByteReader reader, Element tag)
    {
        var bytes = reader.Bytes(tag.Size);
        reader.MoveTo(tag.End);
        return bytes;
    }

    private static double[] ReadNumbers(ByteReader reader)
    {
        var tag = Element.Read(reader);
        var type = tag.Type switch
        {
            1 => NumberType.Int8,
            2 => NumberType.UInt8,
            3 => NumberType.Int16,
            4 => NumberType.UInt16,
            5 => NumberType.Int32,
            6 => NumberType.UInt32,
            7 => NumberType.Float32,
            9 => NumberType.Float64,
            12 => NumberType.Int64,
            13 => NumberType.UInt64,
            _ => throw ByteReader.Damaged($"an element of type {tag.Type} stands where numbers should"),
        };
        var values = reader.Numbers(type, tag.Size / type.Size);
        reader.MoveTo(tag.End);
        return values;
    }

    /// <param name="End">Where the next element starts, after padding to 8 bytes.</param>
    private readonly record struct Element(int Type, long Size, long End)
    {
        public static Element Read(ByteReader reader)
        {
            // Up to four bytes of data share the tag's eight, the size then being in the upper half of the first word.
            var first = reader.UInt32();
            if (first >> 16 != 0)
            {
                return first >> 16 <= 4
                    ? new Element((int)(first & 0xFFFF), first >> 16, reader.Position + 4)
                    : throw ByteReader.Damaged("an element has an impossible tag");
            }

            var size = reader.UInt32();
            reader.Require(size);
            return new Element((int)first, size, reader.Position + Math.Min((size + 7) & ~7L, reader.Remaining));
        }
    }
}
