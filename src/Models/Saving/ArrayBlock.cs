using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;

namespace SpdBench.Models.Saving;

/// <summary>A model's arrays, end to end and bit for bit. In its JSON each stands as [offset, length].</summary>
internal sealed class ArrayBlock
{
    private readonly ArrayBufferWriter<byte> _written = new();
    private readonly ReadOnlyMemory<byte> _read;

    public ArrayBlock(ReadOnlyMemory<byte> read = default)
    {
        _read = read;
        Options = new(ModelFile.Json)
        {
            Converters = { new ArrayConverter<double>(this), new ArrayConverter<byte>(this), new MatrixConverter() },
        };
    }

    public JsonSerializerOptions Options { get; }

    public ReadOnlyMemory<byte> Written => _written.WrittenMemory;

    private sealed class ArrayConverter<T>(ArrayBlock block) : JsonConverter<T[]>
        where T : struct
    {
        public override T[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            JsonSerializer.Deserialize<int[]>(ref reader, options) is [>= 0 and var offset, >= 0 and var length]
            && offset + ((long)length * Unsafe.SizeOf<T>()) <= block._read.Length
                ? MemoryMarshal.Cast<byte, T>(block._read.Span[offset..])[..length].ToArray()
                : throw new JsonException("an array lies outside the file.");

        public override void Write(Utf8JsonWriter writer, T[] value, JsonSerializerOptions options)
        {
            var offset = block._written.WrittenCount;
            if (offset + (value.LongLength * Unsafe.SizeOf<T>()) > ModelFile.MaxArrayBytes)
            {
                throw new InputException($"the model would take more than {ModelFile.MaxArrayBytes / 1e9:0.#} GB.");
            }

            block._written.Write(MemoryMarshal.AsBytes(value.AsSpan()));
            JsonSerializer.Serialize(writer, new[] { (int)offset, value.Length }, options);
        }
    }

    private sealed class MatrixConverter : JsonConverter<DenseMatrix>
    {
        public override DenseMatrix Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var (rows, columns, values) = JsonSerializer.Deserialize<Entries>(ref reader, options)!;
            return new(rows, columns, values);
        }

        public override void Write(Utf8JsonWriter writer, DenseMatrix value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, new Entries(value.Rows, value.Columns, value.Values), options);

        private sealed record Entries(int Rows, int Columns, double[] Values);
    }
}
