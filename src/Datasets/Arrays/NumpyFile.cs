using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using SpdBench.Datasets.Binary;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Arrays;

/// <summary>Reads <c>.npy</c> and <c>.npz</c>. Python objects are never unpickled.</summary>
internal static partial class NumpyFile
{
    private const int MaxHeaderBytes = 1 << 16;

    public static Dictionary<string, Variable> ReadArchive(string path) => FileErrors.Reading(path, () =>
    {
        using var archive = ZipFile.OpenRead(path);
        DataLimits.CheckExpansion(archive.Entries.Sum(entry => Math.Abs((double)entry.Length)), new FileInfo(path).Length);
        var variables = new Dictionary<string, Variable>();
        foreach (var entry in archive.Entries.Where(
            entry => entry.Name.EndsWith(".npy", StringComparison.Ordinal) && !entry.Name.StartsWith('.')))
        {
            using var stream = new CheckedEntryStream(entry);
            var reader = new ByteReader(stream, entry.Length);
            var fullName = entry.FullName;
            var variable = Read(reader, entry.Name[..^4], () => OpenEntry(path, fullName));
            variables[entry.Name[..^4]] = variable;

            // Reading to the end verifies the checksum.
            reader.Skip(variable is NumericArray { Unread: not null } ? 0 : reader.Remaining);
        }

        return variables;
    });

    public static Variable ReadArray(string path) =>
        FileErrors.Reading(path, reader => Read(reader, "the array", () => OpenArray(path)));

    private static Opened OpenArray(string path)
    {
        var file = File.OpenRead(path);
        return new(new ByteReader(file), [file]);
    }

    private static Opened OpenEntry(string path, string name)
    {
        var archive = ZipFile.OpenRead(path);
        var entry = archive.Entries.Last(entry => entry.FullName == name);
        var content = new CheckedEntryStream(entry);
        return new(new ByteReader(content, entry.Length), [content, archive]);
    }

    private static NumericArray LeftUnread(
        ByteReader header, int[] dims, int count, NumberType type, Func<Opened> reopen)
    {
        header.Require((long)count * type.Size);
        var start = header.Position;
        var bigEndian = header.BigEndian;
        return new(dims, []) { Unread = new UnreadValues(count, ReadInBlocks) };

        IEnumerable<double[]> ReadInBlocks(int size)
        {
            using var opened = reopen();
            var reader = opened.Reader;
            reader.BigEndian = bigEndian;
            reader.MoveTo(start);
            for (var done = 0; done < count; done += size)
            {
                yield return reader.Numbers(type, size);
            }

            reader.Skip(reader.Remaining);
        }
    }

    /// <param name="reopen">Opens the same bytes again, for an array that is too large to read now.</param>
    private static Variable Read(ByteReader reader, string name, Func<Opened> reopen)
    {
        if (reader.Remaining < 8
            || reader.Bytes(8) is not [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', var version, _])
        {
            throw new InputException("this is not a NumPy array: it does not start as numpy.save starts one.");
        }

        var length = (long)reader.Number(version == 1 ? NumberType.UInt16 : NumberType.UInt32);
        var header = length <= MaxHeaderBytes
            ? reader.Text(length)
            : throw ByteReader.Damaged($"its header claims {length:N0} bytes");
        if (ShapeEntry().Match(header) is not { Success: true } shapeEntry
            || OrderEntry().Match(header) is not { Success: true } orderEntry)
        {
            throw ByteReader.Damaged("its header gives no shape or order");
        }

        long[] shape = [.. shapeEntry.Groups[1].Captures.Select(
            capture => long.Parse(capture.Value, CultureInfo.InvariantCulture))];
        var count = DataLimits.ArraySize(shape);
        var type = TypeEntry().Match(header);
        var code = type.Groups[2].Value;
        var size = int.TryParse(type.Groups[3].Value, out var parsed) ? parsed : 0;
        reader.BigEndian = type.Groups[1].Value == ">";
        var dims = Array.ConvertAll(shape, length => (int)length);
        var columnMajor = orderEntry.Groups[1].Value == "True";
        switch (code)
        {
            case "U" or "S" when size > 0:
                var width = code == "U" ? 4L * size : size;
                reader.Require(count * width);
                var wide = new UTF32Encoding(reader.BigEndian, byteOrderMark: false);
                return new TextArray([.. Enumerable.Range(0, count)
                    .Select(_ => code == "S" ? reader.Text(width) : wide.GetString(reader.Bytes(width)).TrimEnd('\0'))]);
            case "c" when NumberType.Of(size / 2, 'f') is { } part:
                return NumericArray.Complex(dims, reader.Numbers(part, 2L * count), columnMajor);
            case "O":
                return new Unreadable(
                    $"{name} holds pickled Python objects, which are never loaded because they can run code. Save it as numbers or text, as in y.astype(str).");
            case not "" when !columnMajor && count >= UnreadValues.MinCount
                && NumberType.Of(size, code[0]) is { } large:
                return LeftUnread(reader, dims, count, large, reopen);
            default:
                return NumberType.Of(size, code.FirstOrDefault()) is { } number
                    ? new NumericArray(dims, reader.Numbers(number, count), columnMajor)
                    : new Unreadable($"{name} is neither plain numbers nor text. Save it with astype(float) or astype(str).");
        }
    }

    [GeneratedRegex(@"'shape':\s*\((?:\s*(?>([0-9]{1,18}))L?\s*(?:,|(?=\)))){0,32}\s*\)")]
    private static partial Regex ShapeEntry();

    [GeneratedRegex(@"'fortran_order':\s*(True|False)")]
    private static partial Regex OrderEntry();

    [GeneratedRegex(@"'descr':\s*'([<>|=]?)([A-Za-z])([0-9]{0,6})'")]
    private static partial Regex TypeEntry();

    private sealed record Opened(ByteReader Reader, IDisposable[] Parts) : IDisposable
    {
        public void Dispose() => Array.ForEach(Parts, part => part.Dispose());
    }
}
