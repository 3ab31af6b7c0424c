using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Binary;

/// <summary>
/// Reads a stream of known length. Every count is checked against what is left before anything is allocated for it.
/// </summary>
internal sealed class ByteReader(Stream stream, long length)
{
    private const int ChunkValues = 8192;

    public ByteReader(Stream stream)
        : this(stream, stream.Length)
    {
    }

    public ByteReader(byte[] bytes)
        : this(new MemoryStream(bytes))
    {
    }

    public bool BigEndian { get; set; }

    public long Position { get; private set; }

    public long Remaining => length - Position;

    public static InputException Damaged(string cause) =>
        new($"the file is damaged or cut short: {cause}. Copy or export it again.");

    /// <summary>Text up to the first zero byte, trimmed: UTF-8 where it is valid, else Latin-1.</summary>
    public static string DecodeText(ReadOnlySpan<byte> bytes)
    {
        bytes = bytes.IndexOf((byte)0) is >= 0 and var end ? bytes[..end] : bytes;
        return (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes).Trim();
    }

    public void Require(long count)
    {
        if (count < 0 || count > Remaining)
        {
            throw Damaged($"{count:N0} bytes are called for where {Remaining:N0} are left");
        }
    }

    public byte[] Bytes(long count)
    {
        Require(count);
        var bytes = GC.AllocateUninitializedArray<byte>(Size(count));
        Fill(bytes);
        return bytes;
    }

    public string Text(long count) => DecodeText(Bytes(count));

    public string[] Texts(int width, int count) => [.. Enumerable.Range(0, count).Select(_ => Text(width))];

    public int UInt16() => (int)Number(NumberType.UInt16);

    /// <summary>Exact up to 2⁵³, which is beyond any true count or offset.</summary>
    public long Int64() => (long)Number(NumberType.Int64);

    public int Int32() => (int)Number(NumberType.Int32);

    public long UInt32() => (long)Number(NumberType.UInt32);

    public double Number(NumberType type)
    {
        Span<byte> bytes = stackalloc byte[type.Size];
        var value = 0.0;
        Fill(bytes);
        type.Decode(bytes, new Span<double>(ref value), BigEndian);
        return value;
    }

    public double[] Numbers(NumberType type, long count)
    {
        Require((long)Size(count) * type.Size);
        var values = GC.AllocateUninitializedArray<double>((int)count);
        if (type == NumberType.Float64 && !BigEndian && count <= int.MaxValue / sizeof(double))
        {
            Fill(MemoryMarshal.AsBytes(values.AsSpan()));
            return values;
        }

        var chunk = new byte[Math.Min(count, ChunkValues) * type.Size];
        for (var done = 0; done < count; done += ChunkValues)
        {
            var part = values.AsSpan(done, (int)Math.Min(ChunkValues, count - done));
            Fill(chunk.AsSpan(0, part.Length * type.Size));
            type.Decode(chunk, part, BigEndian);
        }

        return values;
    }

    /// <summary>Moves to an offset from where reading began; backwards only in a stream that can seek.</summary>
    public void MoveTo(long position)
    {
        if (position < 0 || position > length || (position < Position && !stream.CanSeek))
        {
            throw Damaged($"it refers to byte {position:N0} of {length:N0}");
        }

        if (stream.CanSeek)
        {
            stream.Seek(position - Position, SeekOrigin.Current);
            Position = position;
        }

        Span<byte> ignored = stackalloc byte[256];
        while (Position < position)
        {
            Fill(ignored[..(int)Math.Min(ignored.Length, position - Position)]);
        }
    }

    public void Skip(long count) => MoveTo(Position + count);

    public void Fill(Span<byte> bytes)
    {
        Require(bytes.Length);
        stream.ReadExactly(bytes);
        Position += bytes.Length;
    }

    private static int Size(long count) =>
        count is >= 0 and <= DataLimits.MaxArrayValues ? (int)count : DataLimits.ArraySize(count);
}
