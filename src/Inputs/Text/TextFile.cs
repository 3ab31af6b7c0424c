using System.Text;
using System.Text.Unicode;

namespace SpdBench.Inputs.Text;

/// <summary>Decodes text however an editor or a spreadsheet saved it.</summary>
public static class TextFile
{
    /// <summary>Reads a whole file, refusing one that is larger than <paramref name="maxBytes"/>.</summary>
    public static string Read(string path, long maxBytes) => Decode(ReadBytes(path, maxBytes));

    /// <summary>The same, undecoded.</summary>
    public static byte[] ReadBytes(string path, long maxBytes)
    {
        try
        {
            var length = new FileInfo(path).Length;
            return length <= maxBytes
                ? File.ReadAllBytes(path)
                : throw new InputException($"the file has {length:N0} bytes; the limit is {maxBytes:N0}.", new Place(path));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var cause = Directory.Exists(path) ? "this is a folder, not a file."
                : File.Exists(path) ? error.Message
                : "there is no such file.";
            throw new InputException(cause, new Place(path), error);
        }
    }

    /// <summary>
    /// By the byte-order mark if there is one; else UTF-16 if the zero bytes say so; else UTF-8; else Windows-1252.
    /// </summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, .. var rest] => Decode(rest),
        [0xFF, 0xFE, 0, 0, .. var rest] => Encoding.UTF32.GetString(rest),
        [0xFF, 0xFE, .. var rest] => Encoding.Unicode.GetString(rest),
        [0xFE, 0xFF, .. var rest] => Encoding.BigEndianUnicode.GetString(rest),
        [not 0, 0, _, 0, ..] => Encoding.Unicode.GetString(bytes),
        [0, not 0, 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
        _ when Utf8.IsValid(bytes) || IsMostlyUtf8(bytes) => Encoding.UTF8.GetString(bytes),
        _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes),
    };

    /// <summary>
    /// A warning when the bytes are neither UTF-8 nor UTF-16, so that <see cref="Decode"/> guesses at some letters;
    /// else null.
    /// </summary>
    public static string? EncodingWarning(string name, ReadOnlySpan<byte> bytes) => Utf8.IsValid(bytes) || bytes.Contains((byte)0)
        ? null
        : $"{name} is not valid UTF-8, so letters outside ASCII are a guess. If they come out wrong, save it as UTF-8.";

    /// <summary>The same text as UTF-8 without a mark. Nothing is copied when it is that already.</summary>
    internal static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> bytes)
    {
        var unmarked = bytes.Span.StartsWith(Encoding.UTF8.Preamble) ? bytes[Encoding.UTF8.Preamble.Length..] : bytes;
        return Utf8.IsValid(unmarked.Span) && !unmarked.Span.Contains((byte)0)
            ? unmarked
            : Encoding.UTF8.GetBytes(Decode(bytes.Span));
    }

    /// <summary>
    /// One stray byte must not garble every accent in the file; text in a code page hardly ever forms valid sequences.
    /// </summary>
    private static bool IsMostlyUtf8(ReadOnlySpan<byte> bytes)
    {
        var balance = 0;
        while (bytes.IndexOfAnyInRange((byte)0x80, (byte)0xFF) is >= 0 and var start)
        {
            balance += Rune.DecodeFromUtf8(bytes[start..], out _, out var length) == System.Buffers.OperationStatus.Done ? 1 : -1;
            bytes = bytes[(start + length)..];
        }

        return balance > 0;
    }
}
