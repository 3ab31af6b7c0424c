using Json.Schema;
using SpdBench.Inputs.Documents;

namespace SpdBench.Planning.Tests;

public sealed class SweepFileTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(new SweepPlanner().SweepSchema.ToJsonString());

    public static TheoryData<string> Examples => [.. Directory.GetFiles(Repository.File("examples"), "*.yaml", SearchOption.AllDirectories)
        .Where(path => File.ReadAllText(path).Contains("\nconfigs:")).Select(path => Path.GetRelativePath(Repository.Root, path))];

    [Theory]
    [MemberData(nameof(Examples))]
    public void Every_example_is_read_and_meets_the_schema(string example) => Assert.Empty(Faults(SweepPackage.Read(Repository.File(example), Assert.Fail).Text));

    [Theory]
    [InlineData("configs: [pipeline: [mdn]]")]
    [InlineData("configs: [pipeline: [mdm: {metrik: euclid}]]")]
    [InlineData("configs: [pipeline: [mdm]]\nprotocol: {folds: 1}")]
    [InlineData("configs: [pipeline: [mdm]]\nsedes: [1]")]
    public void The_schema_marks_what_the_reader_would_refuse(string rest) => Assert.NotEmpty(Faults("datasets: [source: synthetic/spd]\n" + rest));

    [Fact]
    public void A_sweep_in_a_code_page_is_read_with_a_warning()
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.File("sweep.yaml"), System.Text.Encoding.Latin1.GetBytes("{name: Größe, datasets: [source: synthetic/spd], configs: [pipeline: [mdm]]}"));
        var warnings = new List<string>();
        Assert.Contains("Größe", SweepPackage.Read(folder.File("sweep.yaml"), warnings.Add).Text);
        Assert.Contains("save it as UTF-8", Assert.Single(warnings));
    }

    private static List<string> Faults(string sweep) => Schema.Evaluate(Yaml.Parse(sweep).ToJson(), new() { OutputFormat = OutputFormat.List }) is { IsValid: false } result
        ? [.. result.Details.Where(detail => detail.HasErrors).Select(detail => $"{detail.InstanceLocation}: {detail.Errors.Values.First()}").OrderByDescending(text => text.IndexOf(':'))]
        : [];
}
