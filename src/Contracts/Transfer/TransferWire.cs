using System.Buffers.Binary;
using System.Text.Json;
using SpdBench.Sweeps;

namespace SpdBench.Contracts.Transfer;

/// <summary>
/// What a server says of itself. Its form must never change: it is how two releases learn that they differ.
/// </summary>
/// <param name="Gateway">The address and port by which Orleans knows this gateway, however it was reached.</param>
public sealed record Greeting(int Protocol, string Version, string Gateway);

/// <summary>
/// A read if it has <see cref="Hash"/>, a write if it has <see cref="Upload"/>, and else a request for the greeting.
/// </summary>
public sealed record TransferRequest(string? Hash = null, Upload? Upload = null, long Offset = 0, int Count = 0);

public sealed record TransferAnswer(
    Greeting? Greeting = null, UploadState? State = null, bool IsMissing = false, string? Error = null);

/// <summary>
/// The connections that carry files. They go to the gateway's port, under the same TLS, and start with
/// <see cref="Mark"/> where Orleans would send a short length. Then requests and answers take turns, each as two 32-bit
/// lengths, a header in JSON and a body. Taking turns bounds what is buffered on the way, which Orleans's sockets would
/// not.
/// </summary>
public static class TransferWire
{
    public const int MaxReadBytes = 4 << 20;
    public const int MaxWriteBytes = 1 << 20;

    private const int LengthBytes = 2 * sizeof(int);
    private const int MaxHeaderBytes = 1 << 16;

    public static ReadOnlyMemory<byte> Mark { get; } = "SPDBFILE"u8.ToArray();

    public static async Task WriteAsync<T>(
        Stream stream, T header, ReadOnlyMemory<byte> body, CancellationToken cancellation)
    {
        byte[] start = [.. new byte[LengthBytes], .. JsonSerializer.SerializeToUtf8Bytes(header, Json.Options)];
        BinaryPrimitives.WriteInt32LittleEndian(start, start.Length - LengthBytes);
        BinaryPrimitives.WriteInt32LittleEndian(start.AsSpan(sizeof(int)), body.Length);
        await stream.WriteAsync(start, cancellation);
        if (!body.IsEmpty)
        {
            await stream.WriteAsync(body, cancellation);
        }

        await stream.FlushAsync(cancellation);
    }

    /// <summary>Reads up to the body, whose length it gives.</summary>
    /// <exception cref="IOException">The connection has ended, or the other end speaks something else.</exception>
    public static async Task<(T Header, int BodyBytes)> ReadAsync<T>(
        Stream stream, int maxBodyBytes, CancellationToken cancellation)
    {
        const string Foreign = "the other end does not speak SpdBench's protocol.";
        var lengths = new byte[LengthBytes];
        await stream.ReadExactlyAsync(lengths, cancellation);
        var headerBytes = BinaryPrimitives.ReadUInt32LittleEndian(lengths);
        var bodyBytes = BinaryPrimitives.ReadUInt32LittleEndian(lengths.AsSpan(sizeof(int)));
        if (headerBytes > MaxHeaderBytes || bodyBytes > maxBodyBytes)
        {
            throw new IOException(Foreign);
        }

        var header = new byte[headerBytes];
        await stream.ReadExactlyAsync(header, cancellation);
        try
        {
            var message = JsonSerializer.Deserialize<T>(header, Json.Options) ?? throw new IOException(Foreign);
            return (message, (int)bodyBytes);
        }
        catch (JsonException error)
        {
            throw new IOException(Foreign, error);
        }
    }
}
