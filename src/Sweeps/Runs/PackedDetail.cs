using System.IO.Compression;
using System.Text.Json;

namespace SpdBench.Sweeps.Runs;

/// <summary>A run's detail as it travels and is stored: gzipped JSON, which servers pass on unread.</summary>
public static class PackedDetail
{
    /// <summary>
    /// A larger one travels and is kept as a file, so that it holds up neither heartbeats nor the database.
    /// </summary>
    public const int MaxInlineBytes = 128 << 10;

    private const int MaxBytes = 48 << 20;

    /// <summary>A diverging loss or an infinite decision value must not cost a run its record.</summary>
    public static JsonSerializerOptions Options { get; } = new(Json.Options) { NumberHandling = System.Text.Json.Serialization.JsonNumberHandling.AllowNamedFloatingPointLiterals };

    /// <summary>
    /// Past the limit the predictions are left out, and the log says so: a result must never be too large to deliver.
    /// </summary>
    public static byte[] Pack(RunDetail detail) => Compress(detail) is { Length: <= MaxBytes } packed
        ? packed
        : Compress(detail with
        {
            Predictions = null,
            Log = [.. detail.Log, $"The predictions are not kept: they take more than {MaxBytes >> 20} MB."],
        });

    public static RunDetail Unpack(byte[] packed)
    {
        using var gzip = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        return JsonSerializer.Deserialize<RunDetail>(gzip, Options) ?? new RunDetail();
    }

    private static byte[] Compress(RunDetail detail)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            JsonSerializer.Serialize(gzip, detail, Options);
        }

        return packed.ToArray();
    }
}
