using Json.Schema;
using SpdBench.Inputs.Documents;

namespace SpdBench.Planning.Tests;

public sealed class SchemaTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(new SweepPlanner().SweepSchema.ToJsonString());

    public static TheoryData<string> Examples => [.. Directory.GetFiles(Repository.File("examples"), "*.yaml", SearchOption.AllDirectories)
        .Where(path => File.ReadAllText(path).Contains("\nconfigs:")).Select(path => Path.GetRelativePath(Repository.Root, path))];

    [Theory]
    [MemberData(nameof(Examples))]
    public void Every_example_is_read_and_meets_the_schema(string example) => Assert.Empty(Faults(SweepPackage.Read(Repository.File(example)).Text));

    [Theory]
    [InlineData("configs: [pipeline: [mdn]]")]
    [InlineData("configs: [pipeline: [mdm: {metrik: euclid}]]")]
    [InlineData("configs: [pipeline: [mdm]]\nprotocol: {folds: 1}")]
    [InlineData("configs: [pipeline: [mdm]]\nsedes: [1]")]
    public void The_schema_marks_what_the_reader_would_refuse(string rest) => Assert.NotEmpty(Faults("datasets: [source: synthetic/spd]\n" + rest));

    private static List<string> Faults(string sweep) => Schema.Evaluate(Yaml.Parse(sweep).ToJson(), new() { OutputFormat = OutputFormat.List }) is { IsValid: false } result
        ? [.. result.Details.Where(detail => detail.HasErrors).Select(detail => $"{detail.InstanceLocation}: {detail.Errors.Values.First()}").OrderByDescending(text => text.IndexOf(':'))]
        : [];
}
