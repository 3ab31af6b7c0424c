using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace SpdBench.Browser.Tests;

internal static class Npz
{
    public static byte[] Of(params (string Name, int[] Shape, IEnumerable<double> Values)[] arrays)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, shape, values) in arrays)
            {
                var header = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({string.Join(", ", shape)},), }}";
                using var entry = zip.CreateEntry($"{name}.npy").Open();
                entry.Write(
                    [0x93, .. "NUMPY"u8, 1, 0, 118, 0, .. Encoding.ASCII.GetBytes(header.PadRight(117) + "\n")]);
                entry.Write(MemoryMarshal.AsBytes<double>([.. values]));
            }
        }

        return bytes.ToArray();
    }

    /// <summary>
    /// Three subjects' 20 epochs of 4 channels, in two classes that differ in the first channel's power.
    /// Subject 2's last channel is a thousand times too strong.
    /// </summary>
    public static byte[] Epochs(int seed)
    {
        const int Count = 60, Channels = 4, Times = 32;
        var random = new Random(seed);
        var rows = Enumerable.Range(0, Count);
        double Gain(int row, int channel) => channel == 0 ? 1 + (0.3 * (row % 2))
            : channel == 3 && row / 20 == 1 ? 32
            : 1;
        var signals =
            from row in rows
            from channel in Enumerable.Range(0, Channels)
            from time in Enumerable.Range(0, Times)
            select Gain(row, channel) * (random.NextDouble() - 0.5);
        return Of(
            ("X", [Count, Channels, Times], signals),
            ("y", [Count], rows.Select(row => (double)(row % 2))),
            ("subject", [Count], rows.Select(row => 1.0 + (row / 20))));
    }
}
