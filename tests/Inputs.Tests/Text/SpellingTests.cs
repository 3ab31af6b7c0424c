using System.Text;
using CsCheck;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Text;

namespace SpdBench.Inputs.Tests.Text;

public class SpellingTests
{
    [Theory]
    [InlineData("contro\u0302le", "contr\u00F4le")]
    [InlineData("b\u00EA\u0323nh", "b\u1EC7nh")]
    [InlineData("\u1112\u1161\u11AB", "\uD55C")]
    [InlineData("\u304B\u3099", "\u304C")]
    [InlineData("\u200Ble\u00ADft\uFEFF", "left")]
    public void A_cell_has_one_spelling(string saved, string expected) =>
        Assert.Equal(expected, Table.FromBytes("a.csv", Encoding.UTF8.GetBytes($"label,n\n{saved},1")).Rows.Single()[0]);

    [Fact]
    public void Normalising_any_text_twice_changes_nothing_more() => Assert.All(
        Gen.String[Gen.OneOf(Gen.Char['a', 'z'], Gen.Char['\u0300', '\u0330'], Gen.Char['\u1100', '\u11C0'], Gen.Char), 0, 12]
            .Cases(2000),
        text => Assert.Equal(UnicodeText.Normalize(text), UnicodeText.Normalize(UnicodeText.Normalize(text))));

    [Fact]
    public void A_guessed_encoding_is_a_warning_of_the_table()
    {
        const string Text = "label,n\ncontrôle,1";
        Assert.Contains("a.csv is not valid UTF-8", Assert.Single(Table.FromBytes("a.csv", Encoding.Latin1.GetBytes(Text)).Warnings));
        Assert.Single(Table.FromAnyForm("a.csv", Encoding.Latin1.GetBytes(Text)).Warnings);
        Assert.Empty(Table.FromBytes("a.csv", Encoding.Unicode.GetBytes(Text)).Warnings);
    }

    [Theory]
    [InlineData("2001,2002,2101", "0.5,-1.25,3.5", true)]
    [InlineData("time,4,7", "0.5,-1.25,3.5", true)]
    [InlineData("1,2,3", "512,498,530", true)]
    [InlineData("0,0,0", "0.5,-1.25,3.5", false)]
    [InlineData("510,497,533", "512,498,530", false)]
    public void A_row_of_ids_is_a_header_when_the_rows_below_are_unlike_it(string first, string below, bool isHeader)
    {
        var text = string.Join('\n', Enumerable.Repeat(below, 10).Prepend(first));
        Assert.Equal(isHeader ? 10 : 11, Table.FromBytes("a.csv", Encoding.UTF8.GetBytes(text)).Rows.Count());
    }

    [Theory]
    [InlineData("12,7,31,5", "0.5,-1.25,3.5,0.1")]
    [InlineData("5,7,12,31", "0.5,-1.25,3.5,0.1")]
    [InlineData("63,1,145,233", "50.5,41.2,63.5,48.1")]
    public void A_first_row_that_is_only_whole_is_data_with_a_warning(string first, string below)
    {
        var table = Table.FromBytes(
            "a.csv", Encoding.UTF8.GetBytes(string.Join('\n', Enumerable.Repeat(below, 10).Prepend(first))));
        Assert.Equal(11, table.Rows.Count());
        Assert.Contains("line 1 of a.csv was read as data", Assert.Single(table.Warnings));
    }

    [Theory]
    [InlineData("name: x\nnote: y\ndatasets:\n\t- name: d", 4)]
    [InlineData("a:\r\n  b: 1\r\n\r\n  c:\r\n  \td: 2\r\n\te: 3", 5)]
    public void A_tab_in_YAML_is_reported_on_its_own_line(string text, int line) =>
        Assert.Equal(line, Assert.Throws<InputException>(() => Yaml.Parse(text)).Place.Line);
}
