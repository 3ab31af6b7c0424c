using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace SpdBench.Models.External;

/// <summary>Writes an uncompressed <c>.npz</c> that NumPy loads without pickles.</summary>
internal sealed class NumpyWriter(string path) : IDisposable
{
    private readonly ZipArchive _archive = ZipFile.Open(path, ZipArchiveMode.Create);

    /// <summary>An array of this shape, given one index of its first axis at a time.</summary>
    public void Add(string name, int[] shape, Func<int, ReadOnlySpan<double>> row)
    {
        using var stream = Begin(name, "<f8", shape);
        for (var index = 0; index < shape[0]; index++)
        {
            stream.Write(MemoryMarshal.AsBytes(row(index)));
        }
    }

    public void Add(string name, double[] values) => Add(name, [values.Length], index => values.AsSpan(index, 1));

    public void Add(string name, int[] values)
    {
        using var stream = Begin(name, "<i8", [values.Length]);
        stream.Write(MemoryMarshal.AsBytes<long>([.. values.Select(value => (long)value)]));
    }

    public void Add(string name, string[] texts)
    {
        var padded = new byte[texts.Select(Encoding.UTF32.GetByteCount).Append(4).Max()];
        using var stream = Begin(name, $"<U{padded.Length / 4}", [texts.Length]);
        foreach (var text in texts)
        {
            Array.Clear(padded);
            Encoding.UTF32.GetBytes(text, padded);
            stream.Write(padded);
        }
    }

    public void Dispose() => _archive.Dispose();

    /// <summary>Starts an array in version 1.0 of the format, whose header ends on a multiple of 64 bytes.</summary>
    private BufferedStream Begin(string name, string type, int[] shape)
    {
        const int Preamble = 10;
        var header = $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({string.Join(", ", shape)},), }}";
        header = header.PadRight(((Preamble + header.Length + 64) / 64 * 64) - Preamble - 1) + "\n";
        var stream = new BufferedStream(_archive.CreateEntry($"{name}.npy", CompressionLevel.NoCompression).Open());
        stream.Write(
            [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, (byte)(header.Length >> 8), .. Encoding.ASCII.GetBytes(header)]);
        return stream;
    }
}
