using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using SpdBench.Datasets.Binary;
using SpdBench.Inputs;

namespace SpdBench.Models.Saving;

/// <summary>
/// <c>SPDMODEL</c>, the version and the header's length as 32-bit integers, a JSON header, the arrays, and the SHA-256
/// of all that. Everything is little-endian.
/// </summary>
internal sealed record ModelFile(ModelHeader Header, ReadOnlyMemory<byte> Arrays)
{
    public const long MaxArrayBytes = 1_900_000_000;

    private const int Version = 1;
    private const int PreambleBytes = 16;
    private const int MaxHeaderBytes = 128 << 20;

    public static JsonSerializerOptions Json { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        IgnoreReadOnlyProperties = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        MaxDepth = 256,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false) },
    };

    private static ReadOnlySpan<byte> Magic => "SPDMODEL"u8;

    /// <exception cref="InputException">It is not a whole model in a version that this program reads.</exception>
    public static ModelFile Read(string path) => FileErrors.Reading(path, reader =>
    {
        if (!StartsWithMagic(reader))
        {
            throw new InputException("this is not a model that 'spdbench fit' wrote.");
        }

        if (reader.Remaining > MaxArrayBytes + MaxHeaderBytes)
        {
            throw Damaged("it is larger than any model");
        }

        return Parse(File.ReadAllBytes(path));
    });

    /// <summary>Whether a file starts as a model does.</summary>
    public static bool Is(string path) => FileErrors.Reading(path, StartsWithMagic);

    public static InputException Damaged(string cause, Exception? inner = null) =>
        new($"the model is damaged: {cause.TrimEnd('.')}. Copy it again, or fit it anew.", inner: inner);

    /// <summary>A file that is there already stays as it is until the new one is whole.</summary>
    public void Write(string path)
    {
        var header = JsonSerializer.SerializeToUtf8Bytes(Header, Json);
        if (header.Length > MaxHeaderBytes)
        {
            throw new InputException($"the model's description would take more than {MaxHeaderBytes >> 20} MB.");
        }

        byte[] preamble = [.. Magic, .. new byte[2 * sizeof(int)]];
        BinaryPrimitives.WriteInt32LittleEndian(preamble.AsSpan(Magic.Length), Version);
        BinaryPrimitives.WriteInt32LittleEndian(preamble.AsSpan(Magic.Length + sizeof(int)), header.Length);
        var partial = $"{path}.{Guid.NewGuid():N}.partial";
        try
        {
            using (var file = File.Create(partial))
            {
                using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
                foreach (var part in new[] { preamble, header, Arrays })
                {
                    file.Write(part.Span);
                    hash.AppendData(part.Span);
                }

                file.Write(hash.GetHashAndReset());
                file.Flush(flushToDisk: true);
            }

            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }
        }
    }

    private static bool StartsWithMagic(ByteReader reader) =>
        reader.Remaining >= Magic.Length && Magic.SequenceEqual(reader.Bytes(Magic.Length));

    private static ModelFile Parse(byte[] bytes)
    {
        var end = bytes.Length - SHA256.HashSizeInBytes;
        if (end < PreambleBytes || !SHA256.HashData(bytes.AsSpan(0, end)).AsSpan().SequenceEqual(bytes.AsSpan(end)))
        {
            throw Damaged("it has been cut short or changed since it was written");
        }

        if (BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(Magic.Length)) is not Version and var version)
        {
            throw new InputException(
                $"the model is in version {version} of the format, and this program reads {Version}. Update SpdBench.");
        }

        var length = BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(Magic.Length + sizeof(int)));
        if (length > Math.Min(MaxHeaderBytes, end - PreambleBytes))
        {
            throw Damaged($"its header claims {length:N0} bytes");
        }

        try
        {
            var header = JsonSerializer.Deserialize<ModelHeader>(bytes.AsSpan(PreambleBytes, (int)length), Json);
            return new(header ?? throw Damaged("it has no header"), bytes.AsMemory((PreambleBytes + (int)length)..end));
        }
        catch (JsonException error)
        {
            throw Damaged(error.Message, error);
        }
    }
}
