using System.Text.Json.Nodes;

namespace SpdBench.Testing;

/// <summary>What pyRiemann 0.9, scikit-learn 1.2 and MNE 1.3 give on 36 generated samples.</summary>
internal static class ClassicalVectors
{
    private static readonly JsonNode Root = JsonNode.Parse(File.ReadAllText(Repository.File("tests/vectors/classical.json")));

    public static JsonNode Data => Root["data"];

    /// <summary>Each case of this name, by its parameters.</summary>
    public static TheoryData<string> Cases(string name) => [.. Named(name).Select(found => found["params"].ToJsonString())];

    public static JsonNode Case(string name, string parameters) => Named(name).Single(found => found["params"].ToJsonString() == parameters);

    public static double[] Numbers(JsonNode node) => node is JsonArray items ? [.. items.SelectMany(Numbers)] : [node.GetValue<double>()];

    /// <summary>Every value within the case's tolerance, taken as absolute.</summary>
    public static void Matches(JsonNode testCase, IEnumerable<double> actual, string part = null)
    {
        var (expected, values) = (Numbers(part is null ? testCase["expected"] : testCase["expected"][part]), actual.ToArray());
        Assert.Equal(expected.Length, values.Length);
        Assert.All(expected.Zip(values), pair => Assert.Equal(pair.First, pair.Second, testCase["tolerance"].GetValue<double>()));
    }

    private static IEnumerable<JsonNode> Named(string name) => Root["cases"].AsArray().Where(found => (string)found["name"] == name);
}
