using System.Numerics;
using System.Runtime.InteropServices;

namespace SpdBench.Datasets.Binary;

/// <summary>One way of storing a number, with its conversion to double.</summary>
internal sealed class NumberType(int size, NumberType.Converter convert)
{
    public static readonly NumberType Int8 = Of<sbyte>(), UInt8 = Of<byte>(), Int16 = Of<short>(), UInt16 = Of<ushort>();
    public static readonly NumberType Int32 = Of<int>(), UInt32 = Of<uint>(), Int64 = Of<long>(), UInt64 = Of<ulong>();
    public static readonly NumberType Float16 = Of<Half>(), Float32 = Of<float>(), Float64 = Of<double>();

    public static readonly NumberType Int24 = new(3, static (bytes, values) =>
    {
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = bytes[3 * i] | (bytes[(3 * i) + 1] << 8) | ((sbyte)bytes[(3 * i) + 2] << 16);
        }
    });

    /// <summary>The 16 trigger lines in a 24-bit BioSemi status word, whose top byte is the amplifier's own.</summary>
    public static readonly NumberType BiosemiTrigger = new(3, static (bytes, values) =>
    {
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = bytes[3 * i] | (bytes[(3 * i) + 1] << 8);
        }
    });

    internal delegate void Converter(ReadOnlySpan<byte> littleEndian, Span<double> values);

    public int Size { get; } = size;

    /// <param name="kind">As in NumPy: <c>f</c>, <c>i</c>, <c>u</c> or <c>b</c>.</param>
    public static NumberType? Of(int size, char kind) => (kind, size) switch
    {
        ('f', 2) => Float16,
        ('f', 4) => Float32,
        ('f', 8) => Float64,
        ('i', 1) => Int8,
        ('i', 2) => Int16,
        ('i', 4) => Int32,
        ('i', 8) => Int64,
        ('u' or 'b', 1) => UInt8,
        ('u', 2) => UInt16,
        ('u', 4) => UInt32,
        ('u', 8) => UInt64,
        _ => null,
    };

    /// <summary>Fills <paramref name="values"/>. Big-endian bytes are swapped in place.</summary>
    public void Decode(Span<byte> bytes, Span<double> values, bool bigEndian = false)
    {
        for (var i = 0; bigEndian && i < values.Length; i++)
        {
            bytes.Slice(i * Size, Size).Reverse();
        }

        convert(bytes, values);
    }

    private static unsafe NumberType Of<T>()
        where T : unmanaged, INumberBase<T> => new(sizeof(T), static (bytes, values) =>
        {
            var stored = MemoryMarshal.Cast<byte, T>(bytes);
            for (var i = 0; i < values.Length; i++)
            {
                values[i] = double.CreateTruncating(stored[i]);
            }
        });
}
