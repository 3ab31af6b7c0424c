using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace SpdBench.Inputs.Text;

/// <summary>
/// UTF-8 text with the separator that splits it. Quoting is RFC 4180's, read as spreadsheets read it:
/// a quote matters only at the start of a cell, so a stray one cannot swallow the rows below.
/// </summary>
internal sealed partial record DelimitedText(string Name, ReadOnlyMemory<byte> Text, byte Separator, int FirstLine = 1)
{
    /// <summary>How many rows are looked at to find the separator and the header.</summary>
    public const int SampledRows = 60;

    private static readonly SearchValues<byte> RuleBytes = SearchValues.Create("-=:+| "u8);

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public static DelimitedText Detect(string name, ReadOnlyMemory<byte> text)
    {
        if (text.Span.Contains((byte)0))
        {
            throw new InputException("this is not a text table or a workbook. Save it as CSV or xlsx.", new Place(name));
        }

        var start = Encoding.Latin1.GetString(text.Span[..Math.Min(text.Length, 16)]);
        if (SeparatorLine().Match(start) is { Success: true } declared)
        {
            return new(name, text[declared.Length..], (byte)declared.Groups[1].Value[0], FirstLine: 2);
        }

        // On a tie the comma comes last, since it may be a decimal mark.
        var best = "\t;|,".Select(separator => new DelimitedText(name, text, (byte)separator))
            .MaxBy(candidate => candidate.Regularity())!;
        return best.Regularity() > 0 ? best : best with { Separator = (byte)',' };
    }

    /// <summary>The rows that hold anything. Ruled lines, as under a Markdown header, hold nothing.</summary>
    public IEnumerable<TableRow> Rows()
    {
        var cells = new List<Range>();
        for (int position = 0, line = FirstLine; position < Text.Length;)
        {
            var start = position;
            var startLine = line;
            var filled = Split(cells, ref position, ref line);
            var whole = Text.Span[start..position].TrimEnd("\r\n"u8);
            if (filled > 0 && (whole.Length < 3 || whole.ContainsAnyExcept(RuleBytes)))
            {
                yield return new TableRow(
                    Text, [.. System.Runtime.InteropServices.CollectionsMarshal.AsSpan(cells)[..filled]], startLine);
            }
        }
    }

    /// <summary>How many of the first rows agree on a width of two cells or more.</summary>
    private int Regularity()
    {
        var cells = new List<Range>();
        var widths = new List<int>();
        try
        {
            for (int position = 0, line = FirstLine; position < Text.Length && widths.Count < SampledRows;)
            {
                if (Split(cells, ref position, ref line) > 0)
                {
                    widths.Add(cells.Count);
                }
            }
        }
        catch (InputException)
        {
            // Judged on the rows before the fault; if this separator wins, reading reports it.
        }

        return widths.Where(width => width > 1).CountBy(width => width).Select(group => group.Value).DefaultIfEmpty().Max();
    }

    /// <summary>
    /// Splits the row at <paramref name="position"/> and moves past it. Returns its width without trailing empty cells.
    /// </summary>
    private int Split(List<Range> cells, ref int position, ref int line)
    {
        var text = Text.Span;
        var filled = 0;
        cells.Clear();
        while (true)
        {
            while (position < text.Length && text[position] == ' ' && Separator != ' ')
            {
                position++;
            }

            var start = position;
            if (position < text.Length && text[position] == '"')
            {
                position = PastQuotes(position, line);
                line += text[start..position].Count((byte)'\n');
            }

            var length = text[position..].IndexOfAny(Separator, (byte)'\n', (byte)'\r');
            position = length < 0 ? text.Length : position + length;
            var cell = text[start..position].TrimEnd(" \t"u8);
            cells.Add(start..(start + cell.Length));
            filled = cell is [] or [(byte)'"', (byte)'"'] or [0xC2, 0xA0] ? filled : cells.Count;
            if (cells.Count > Table.MaxColumns)
            {
                throw new InputException(
                    $"the row has more than {Table.MaxColumns:N0} cells, which is the limit.", new Place(Name, line));
            }

            if (position == text.Length || text[position++] != Separator)
            {
                position += position < text.Length && text[position - 1] == '\r' && text[position] == '\n' ? 1 : 0;
                line++;
                return filled;
            }
        }
    }

    private int PastQuotes(int position, int line)
    {
        var text = Text.Span;
        while (position < text.Length && text[position] == '"')
        {
            var length = text[(position + 1)..].IndexOf((byte)'"');
            position += length >= 0
                ? length + 2
                : throw new InputException("a quotation mark opens a cell and is never closed.", new Place(Name, line));
        }

        return position;
    }

    [GeneratedRegex("^\"?sep=([ -~\t])\"?[,;]*(\r\n|\n|\r)", RegexOptions.IgnoreCase)]
    private static partial Regex SeparatorLine();
}
