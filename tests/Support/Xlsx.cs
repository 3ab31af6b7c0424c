using System.IO.Compression;
using System.Security;

namespace SpdBench.Testing;

/// <summary>Writes the smallest workbook that Excel opens.</summary>
internal static class Xlsx
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <summary>Cells are text, doubles, or decimals, which are stored as fractions and shown as percentages.</summary>
    public static byte[] Of(params object[][] rows) => FromSheetData(string.Concat(rows.Select((row, r) =>
        $"<row r=\"{r + 1}\">" + string.Concat(row.Select((cell, c) => cell switch
        {
            string text => $"<c r=\"{(char)('A' + c)}{r + 1}\" t=\"inlineStr\"><is><t>{SecurityElement.Escape(text)}</t></is></c>",
            _ => $"<c r=\"{(char)('A' + c)}{r + 1}\" s=\"{(cell is decimal ? 1 : 0)}\"><v>{cell}</v></c>",
        })) + "</row>")));

    public static byte[] FromSheetData(string rows, int paddingMegabytes = 0)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml, int megabytes = 0)
            {
                using var entry = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
                entry.Write(System.Text.Encoding.UTF8.GetBytes(xml));
                var padding = Enumerable.Repeat((byte)' ', 1 << 20).ToArray();
                for (var i = 0; i < megabytes; i++)
                {
                    entry.Write(padding);
                }
            }

            const string Relationships = "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">";
            Add("_rels/.rels", $"{Relationships}<Relationship Id=\"w\" Type=\"{Relation}/officeDocument\" Target=\"xl/workbook.xml\"/></Relationships>");
            Add("xl/workbook.xml", $"<workbook xmlns=\"{Main}\" xmlns:r=\"{Relation}\"><sheets><sheet name=\"A\" sheetId=\"1\" r:id=\"a\"/></sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", $"{Relationships}<Relationship Id=\"a\" Type=\"{Relation}/worksheet\" Target=\"worksheets/sheet1.xml\"/>"
                + $"<Relationship Id=\"s\" Type=\"{Relation}/styles\" Target=\"styles.xml\"/></Relationships>");
            Add("xl/styles.xml", $"<styleSheet xmlns=\"{Main}\"><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"10\" applyNumberFormat=\"1\"/></cellXfs></styleSheet>");
            Add("xl/worksheets/sheet1.xml", $"<worksheet xmlns=\"{Main}\"><sheetData>{rows}</sheetData></worksheet>", paddingMegabytes);
        }

        return bytes.ToArray();
    }
}
