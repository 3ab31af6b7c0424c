using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace SpdBench.Inputs.Text;

/// <summary>
/// Turns the first sheet of an Excel workbook into delimited text, a line to a row, so that one reader serves both.
/// </summary>
internal static class Workbook
{
    private const int MaxSheetsListed = 5;

    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool Matches(ReadOnlySpan<byte> bytes) => bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static DelimitedText Read(string name, byte[] bytes)
    {
        try
        {
            return InputException.At(new Place(name), () => FirstSheet(name, bytes));
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // A damaged workbook surfaces as any of a dozen zip, XML, format and index errors.
            throw new InputException(
                $"the workbook cannot be read ({error.Message}). Save it again as xlsx or CSV, without a password.",
                new Place(name),
                error);
        }
    }

    private static DelimitedText FirstSheet(string name, byte[] bytes)
    {
        if (bytes[0] == 'P')
        {
            // ZipArchive never inflates an entry past the length that it declares.
            using var archive = new ZipArchive(new MemoryStream(bytes));
            Limit(archive.Entries.Sum(entry => (double)entry.Length), Table.MaxWorkbookBytes, "bytes when unpacked");
        }

        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        while ((reader.FieldCount == 0 || reader.VisibleState != "visible") && reader.NextResult())
        {
        }

        Limit((double)reader.RowCount * reader.FieldCount, Table.MaxWorkbookCells, "cells");
        var text = new MemoryStream();
        while (reader.Read())
        {
            for (var column = 0; column < reader.FieldCount; column++)
            {
                text.Write(Encoding.UTF8.GetBytes(Cell(reader, column)));
                text.WriteByte((byte)(column + 1 < reader.FieldCount ? '\t' : '\n'));

                // Every cell may point at one long shared string.
                Limit(text.Length, Table.MaxWorkbookBytes, "bytes of text");
            }
        }

        var content = text.GetBuffer().AsMemory(0, (int)text.Length);
        return new DelimitedText(name, content, (byte)'\t') { Warnings = UnreadSheets(name, reader) };
    }

    private static string[] UnreadSheets(string name, IExcelDataReader reader)
    {
        var read = reader.Name;
        var unread = new List<string>();
        reader.Reset();
        do
        {
            if (reader.Name != read && reader.FieldCount > 0)
            {
                unread.Add($"'{Numbers.Shorten(reader.Name)}'");
            }
        }
        while (reader.NextResult());

        if (unread.Count == 0)
        {
            return [];
        }

        var listed = string.Join(", ", unread.Take(MaxSheetsListed)) + (unread.Count > MaxSheetsListed ? ", …" : "");
        return
        [
            $"only the sheet '{Numbers.Shorten(read)}' of {Path.GetFileName(name)} was read, and not {listed}. "
            + "If those hold rows too, put all rows on one sheet, or save each sheet as a file of its own.",
        ];
    }

    private static string Cell(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => "",
        double number when reader.GetNumberFormatString(column) is { } format && format.Contains('%') && !format.Contains("\\%")
            && !format.Contains("%\"") =>
            (number * 100).ToString("G15", CultureInfo.InvariantCulture) + "%",
        double number => number.ToString(CultureInfo.InvariantCulture),
        DateTime date => date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
        var value => $"\"{value.ToString()!.ReplaceLineEndings(" ").Replace("\"", "\"\"", StringComparison.Ordinal).Trim()}\"",
    };

    private static void Limit(double size, long limit, string unit)
    {
        if (size > limit)
        {
            throw new InputException(
                $"the workbook has more than {limit:N0} {unit}, which is the limit. Save the table alone as CSV.");
        }
    }
}
