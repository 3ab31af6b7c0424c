using System.Text;
using CsCheck;
using SpdBench.Inputs.Text;

namespace SpdBench.Inputs.Tests.Text;

public sealed class TableTests
{
    private const string Clean = "file name,score\nZoé,-1.5\nb,0.25\n";

    [Theory]
    [InlineData(Clean)]
    [InlineData("file name,score\r\nZoé,-1.5\r\nb,0.25")]
    [InlineData("file name,score\rZoé,-1.5\rb,0.25\r")]
    [InlineData("File_Name ; SCORE\nZoé;-1,5\nb;0,25\n")]
    [InlineData("sep=;\nfile name;score\nZoé;−1,5\nb;25 %\n")]
    [InlineData("file name\tscore\t\nZoé\t-1,5\t\nb\t2.5e-1\t\n")]
    [InlineData("Scores of 2024,\n,\n\nfile name,score\n\nZoé,-1.5\n,\nb,0.25\n,\n")]
    [InlineData("Scores, by file\nfile name;score\nZoé;-1,5\nb;0,25\n")]
    [InlineData("\"file name\",\"score\"\n\"Zoé\", \"-1,5\"\n\"b\",\"0,25\"\n")]
    [InlineData("| file name | score |\n|---|--:|\n| Zoé | -1.5 |\n| b | 0.25 |\n")]
    public void Every_way_of_saving_gives_the_clean_result(string text)
    {
        foreach (var encoding in new[] { new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode })
        {
            AssertClean(Table.FromBytes("t.csv", [.. encoding.GetPreamble(), .. encoding.GetBytes(text)]));
        }

        AssertClean(Table.FromText("pasted", text));
    }

    [Fact]
    public void A_legacy_code_page_is_read() => AssertClean(Table.FromBytes("t.csv", Encoding.Latin1.GetBytes(Clean)));

    [Theory]
    [InlineData("file name   score\nZoé         -1,5\nb           0,25")]
    [InlineData("filename score\nZoé -1.5\nb 0.25")]
    [InlineData("\\begin{tabular}{lr}\n\\toprule\nfile name & score \\\\\n\\midrule\nZoé & $-1.5$ \\\\\nb & \\textbf{25\\%} \\\\\n\\end{tabular}")]
    public void Pasted_text_needs_no_separator(string text) => AssertClean(Table.FromText("pasted", text));

    [Fact]
    public void A_workbook_keeps_its_row_numbers_and_percentages()
    {
        var table = Table.FromBytes("t.xlsx", Xlsx.Of(["Scores"], [], ["File name", "Score"], ["Zoé", -1.5], ["b", 0.25m]));

        AssertClean(table);
        Assert.Equal([(4, "-1.5"), (5, "25%")], table.Rows.Select(row => (row.Line, row[1])));
    }

    [Theory]
    [InlineData("<row r=\"1048576\"><c r=\"XFD1048576\"><v>1</v></c></row>", 0, "cells")]
    [InlineData("", 129, "bytes when unpacked")]
    [InlineData("<row", 0, "cannot be read")]
    public void A_huge_or_damaged_workbook_is_refused(string rows, int padding, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Table.FromBytes("t.xlsx", Xlsx.FromSheetData(rows, padding))).Message);

    [Theory]
    [InlineData("a,b\n\"x\ny\",1\n\nz,oops\n", "t, line 5: in column 'b', 'oops' is not a finite number.")]
    [InlineData("a;b\nx;1,234\n", "t, line 2: in column 'b', '1,234' is ambiguous: it could be 1.234 or 1234")]
    [InlineData("a,b\nx,1\ny,1,5\n", "t, line 3: the row has 3 cells")]
    [InlineData("a,b\nx,1\n\"y,2\n", "t, line 3: a quotation mark")]
    [InlineData("a,bb\nx,1\n", "did you mean")]
    [InlineData("B,b ,b\n1,2,3\n", "both named")]
    [InlineData("a,b\nx,\n", "a number is missing")]
    [InlineData("\n,,\n", "empty")]
    public void Errors_name_the_line_and_the_cause(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() =>
        {
            var table = Table.FromBytes("t", Encoding.UTF8.GetBytes(text), "b");
            return table.ReadColumns([table.Column("b")]);
        }).Message);

    [Theory]
    [InlineData("a;b\n0,5;1,234", 1.234)]
    [InlineData("a;b\n0,5;1.234", 1234)]
    [InlineData("a;b\n0.5;1.234", 1.234)]
    [InlineData("a,b\n0.5,\"1,234\"", 1234)]
    [InlineData("a,b\n1,1.234", 1.234)]
    [InlineData("a;b\n1;1 234,5", 1234.5)]
    [InlineData("a;b\n1;1.234.567,5", 1234567.5)]
    public void Other_cells_settle_a_doubtful_number(string text, double expected) =>
        Assert.Equal(expected, Table.FromBytes("t", Encoding.UTF8.GetBytes(text)).ReadColumns([1])[0][0]);

    [Theory]
    [InlineData("1,2,3\n4,5,6\n", 0, 2)]
    [InlineData("s1,0.5,3\ns2,5,6\n", 0, 2)]
    [InlineData(",0,1,2\ns1,4,5,6\n", 4, 1)]
    public void A_table_of_numbers_may_have_no_header(string text, int headers, int rows)
    {
        var table = Table.FromBytes("t", Encoding.UTF8.GetBytes(text));

        Assert.Equal((headers, rows), (table.Header.Count, table.Rows.Count()));
    }

    [Fact]
    public void Quoted_cells_come_back_unchanged() =>
        Assert.All(
            Gen.Select(Gen.String[Gen.Char["a1,;\t|\"\né "], 0, 8].Select(cell => $"<{cell}>").Array[3].Array[1, 6], Gen.Char[",;\t"]).Cases(),
            sample =>
            {
                var (rows, separator) = sample;
                var lines = rows.Select(row => string.Join(separator, row.Select(cell => $"\"{cell.Replace("\"", "\"\"")}\"")));
                var text = $"sep={separator}\nx{separator}y{separator}z\n{string.Join('\n', lines)}";
                Assert.Equal(rows, Table.FromBytes("t", Encoding.UTF8.GetBytes(text)).Rows.Select(row => row.Cells.ToArray()));
            });

    private static void AssertClean(Table table)
    {
        Assert.Equal(["Zoé", "b"], table.Rows.Select(row => row[table.Column("file_name")]));
        Assert.Equal([-1.5, 0.25], table.ReadColumns([table.Column("score")])[0]);
    }
}
