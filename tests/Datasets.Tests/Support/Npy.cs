using System.Text;

namespace SpdBench.Datasets.Tests.Support;

internal static class Npy
{
    public static byte[] Raw(string type, string shape, byte[] content, bool fortran = false)
    {
        var header = Bytes.Text($"{{'descr': '{type}', 'fortran_order': {fortran}, 'shape': ({shape}), }}", 118, ' ');
        return [0x93, .. "NUMPY"u8, 1, 0, .. Bytes.Of((ushort)header.Length), .. header, .. content];
    }

    public static byte[] Of(IEnumerable<double> values, params int[] shape) => Raw("<f8", shape.Length == 0 ? $"{values.Count()}," : string.Join(", ", shape), Bytes.Of(values));

    public static byte[] Texts(params string[] texts) => Raw("<U12", $"{texts.Length},", Encoding.UTF32.GetBytes(string.Concat(texts.Select(text => text.PadRight(12, '\0')))));

    public static byte[] Archive(params IEnumerable<(string Name, byte[] Array)> arrays) => Bytes.Zip(arrays.Select(array => (array.Name + ".npy", array.Array)));

    /// <summary>A 2 × 2 positive definite matrix that is known by its first entry.</summary>
    public static byte[] Matrix(double first) => Of([first, 0.5, 0.5, 1], 2, 2);
}
