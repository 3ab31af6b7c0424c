using SpdBench.Datasets.Arrays;

namespace SpdBench.Datasets.Tests.Support;

public enum MatForm
{
    Plain,
    BigEndian,
    Compressed,
    Hdf5,
}

/// <summary>Writes MAT files. Numbers are given in MATLAB's order, the first index varying fastest.</summary>
internal sealed class Mat(bool big)
{
    public static NumericArray Numbers(IEnumerable<double> values, params int[] shape) => new(shape.Length > 0 ? shape : [1, values.Count()], [.. values], ColumnMajor: true);

    public static TextArray Text(string text) => new([text]);

    public static CellArray Cells(params string[] texts) => new([.. texts.Select(Text)]);

    public static StructArray Struct(params IEnumerable<Dictionary<string, Variable>> items) => new([.. items]);

    public static byte[] File(MatForm form, Dictionary<string, Variable> variables)
    {
        if (form == MatForm.Hdf5)
        {
            return Mat73.File(variables);
        }

        var writer = new Mat(form == MatForm.BigEndian);
        var elements = variables.Select(variable => writer.Matrix(variable.Key, variable.Value))
            .Select(element => form == MatForm.Compressed && Bytes.Zlib(element) is var packed ? [.. Bytes.Of(15, packed.Length), .. packed] : element);
        return [.. Bytes.Text("MATLAB 5.0 MAT-file", 124, ' '), .. Bytes.Of<short>(form == MatForm.BigEndian, 0x0100, 0x4D49), .. Bytes.Join(elements)];
    }

    private byte[] Element(int type, byte[] content) => content.Length is > 0 and <= 4
        ? Bytes.Padded([.. Bytes.Of(big, (content.Length << 16) | type), .. content])
        : Bytes.Padded([.. Bytes.Of(big, type, content.Length), .. content]);

    private byte[] Matrix(string name, Variable variable)
    {
        (int Class, int[] Shape, byte[] Content) array = variable switch
        {
            NumericArray numbers => (numbers.Imaginary is null ? 6 : 0x806, numbers.Shape, Bytes.Join(new[] { numbers.Real, numbers.Imaginary }.OfType<double[]>().Select(part => Element(9, Bytes.Of(big, part))))),
            TextArray { Items: [var text] } => (4, [1, text.Length], Element(4, Bytes.Of(big, text))),
            CellArray cells => (1, [1, cells.Items.Length], Bytes.Join(cells.Items.Select(item => Matrix("", item)))),
            StructArray { Items: var items } => (2, [1, items.Length], Bytes.Join(
                [Element(5, Bytes.Of(big, 16)), Element(1, Bytes.Join(items[0].Keys.Select(key => Bytes.Text(key, 16)))), .. items.SelectMany(item => item.Values).Select(value => Matrix("", value))])),
            _ => throw new ArgumentOutOfRangeException(nameof(variable)),
        };
        return Element(14, Bytes.Join(Element(6, Bytes.Of(big, array.Class, 0)), Element(5, Bytes.Of(big, array.Shape)), Element(1, Bytes.Text(name)), array.Content));
    }
}
