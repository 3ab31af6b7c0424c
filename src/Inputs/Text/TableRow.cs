using System.Text;

namespace SpdBench.Inputs.Text;

/// <summary>A row of a <see cref="Table"/>. Its cells are decoded only when they are asked for.</summary>
public sealed class TableRow
{
    private readonly ReadOnlyMemory<byte> text;
    private readonly Range[] cells;

    internal TableRow(ReadOnlyMemory<byte> text, Range[] cells, int line)
    {
        this.text = text;
        this.cells = cells;
        Line = line;
    }

    /// <summary>The line of the file, or the row of the sheet, on which it starts, from 1.</summary>
    public int Line { get; }

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Count => cells.Length;

    public IEnumerable<string> Cells => Enumerable.Range(0, Count).Select(column => this[column]);

    /// <summary>The cell's text, unquoted, normalised and trimmed; empty past the row's end.</summary>
    public string this[int column] => UnicodeText.Normalize(Unquoted(Raw(column))).Trim();

    /// <summary>Whether a cell is positive infinity, as NumPy, MATLAB and R write it.</summary>
    public bool IsInfinite(int column) => Ascii.EqualsIgnoreCase(Raw(column), "inf"u8);

    internal ReadOnlySpan<byte> Raw(int column) => column < cells.Length ? text.Span[cells[column]] : [];

    private static string Unquoted(ReadOnlySpan<byte> cell) => cell is [(byte)'"', .. var inner, (byte)'"']
        ? Encoding.UTF8.GetString(inner).Replace("\"\"", "\"", StringComparison.Ordinal)
        : Encoding.UTF8.GetString(cell);
}
