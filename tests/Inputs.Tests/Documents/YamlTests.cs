using System.Text;
using CsCheck;
using SpdBench.Inputs.Documents;

namespace SpdBench.Inputs.Tests.Documents;

public sealed class YamlTests
{
    private const string Clean = "name: Gr\u00f6\u00dfe \u00b1\nseeds: [1, 2]\nconfigs:\n  - pipeline: [mdm: {metric: riemann}]\n";

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("latin1", false)]
    public void A_file_reads_the_same_however_it_was_saved(string name, bool mark)
    {
        using var folder = new TempFolder();
        var encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(folder.File("sweep.yaml"), [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes("\n" + Clean.Replace("\n", " \r\n\r\n"))]);
        Assert.Equal(Yaml.Parse(Clean).ToJson().ToJsonString(), Yaml.Read(folder.File("sweep.yaml")).ToJson().ToJsonString());
    }

    [Theory]
    [InlineData("a: 1\nb: 2\na: 3", "line 3: the key 'a' appears twice")]
    [InlineData("a:\n\tb: 1", "Indent with spaces")]
    [InlineData("files: *.npz", "put it in quotes")]
    [InlineData("a: [1, 2", "not valid YAML")]
    [InlineData("a: 1\n---\nb: 2", "second document")]
    [InlineData("a: 1\nb: \0", "line 2: this is not text")]
    [InlineData("files: \"data\\01.npz\"", "Write a path with /")]
    [InlineData("!!1:[", "not valid YAML")]
    [InlineData("# nothing", "empty")]
    public void A_fault_is_named(string text, string expected) => Assert.Contains(expected, Assert.Throws<InputException>(() => Yaml.Parse(text)).Message);

    [Theory]
    [InlineData("```yaml\nname: 😀\n```\n")]
    [InlineData("{\n\t\"name\":\t\"\\ud83d\\ude00\"\n}")]
    public void Pasted_fences_and_pythons_json_are_read(string text) => Assert.Equal("😀", Yaml.Parse(text).AsMap("")["name"].AsText(""));

    [Fact]
    public void Aliases_cannot_get_round_the_limits()
    {
        var bomb = "a0: &a0 [x, x]\n" + string.Concat(Enumerable.Range(1, 25).Select(level => $"a{level}: &a{level} [*a{level - 1}, *a{level - 1}]\n"));
        var tower = "a0: &a0 [x]\n" + string.Concat(Enumerable.Range(1, 40).Select(level => $"a{level}: &a{level} [*a{level - 1}]\n"));
        Assert.Contains("500,000 values", Assert.Throws<InputException>(() => Yaml.Parse(bomb)).Message);
        Assert.Contains("32 levels", Assert.Throws<InputException>(() => Yaml.Parse(tower)).Message);
        Assert.Contains("32 levels", Assert.Throws<InputException>(() => Yaml.Parse(string.Concat(Enumerable.Repeat("- ", 100_000)))).Message);
        Assert.Throws<InputException>(() => Yaml.Parse(new string('[', 1_000_000)));
    }

    [Fact]
    public void Any_text_gives_a_document_or_an_input_error() => Assert.All(
        Gen.String[Gen.Char["aU19 :-[]{},&*!|>'\"#?%\n\t\\"], 0, 30].Cases(20_000),
        text => Assert.True(Record.Exception(() => Yaml.Parse(text).ToJson()) is null or InputException, text));

    [Fact]
    public void Replacements_carry_a_change_across_and_keep_the_lines()
    {
        var before = Yaml.Parse("name: x\nconfigs:\n  - {a: 1}\n  - {file: f.yml}\n", "sweep.yaml");
        var after = Yaml.Parse("{name: x, configs: [{a: 1}, {subjects: [001, '7', 1e-6, 2, true, null]}]}");
        var replacement = Assert.Single(Replacement.Between(before, after));

        var subjects = replacement.ApplyTo(before).AsMap("")["configs"].AsList()[1].AsMap("")["subjects"];
        Assert.Equal(["001", "7", "1e-6", "2", "true", "null"], subjects.AsList().Select(item => ((ScalarNode)item).Text));
        Assert.Equal(new Place("sweep.yaml", 4), subjects.Place);
        Assert.Throws<InputException>(() => new Replacement(["configs", "2"], 1).ApplyTo(before));
    }
}
