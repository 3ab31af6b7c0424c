using System.Text.Json.Nodes;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks;
using SpdBench.Models.Networks.Algebra;

namespace SpdBench.Models.Tests.Networks;

/// <summary>The cases of <c>vectors/spdnet.json</c>, from spd_learn and the LieBN authors' code.</summary>
internal static class SpdNetVectors
{
    private static readonly Dictionary<string, JsonNode> Cases =
        JsonNode.Parse(File.ReadAllText(Repository.File("tests/vectors/spdnet.json"))).AsArray().ToDictionary(node => (string)node["name"]);

    public static JsonNode Case(string name) => Cases[name];

    public static TheoryData<string, ComputePath> OnBothPaths(string prefix) =>
        [.. Cases.Keys.Where(name => name.StartsWith(prefix, StringComparison.Ordinal)).SelectMany(name => Enum.GetValues<ComputePath>().Select(path => (name, path)))];

    public static double[] Values(JsonNode node) => node is JsonArray array ? [.. array.SelectMany(Values)] : [(double)node];

    public static Backend Open(ComputePath path) => path == ComputePath.Tuned ? new SimdBackend() : new TorchBackend("cpu");

    public static Batch Upload(this Backend backend, double[] values, int n) => backend.Upload(values, values.Length / (n * n), n, n);

    /// <summary>The step, from parameters as a sweep file writes them.</summary>
    public static SpdNet Bind(string parameters) => ParameterSet.Bind<SpdNet>(Yaml.Parse($"{{{parameters}}}", "sweep.yaml"), "spdnet");

    /// <summary>Those of a case's parameters that are the step's.</summary>
    public static string Parameters(JsonNode parameters) =>
        string.Join(", ", ParameterSet.Keys(typeof(SpdNet)).Where(key => parameters[key] is not null).Select(key => $"{key}: {parameters[key].ToJsonString()}"));

    /// <summary>Within an absolute tolerance; a NaN fails.</summary>
    public static void Close(double[] expected, double[] actual, double tolerance = 1e-9)
    {
        Assert.Equal(expected.Length, actual.Length);
        var error = expected.Zip(actual, (x, y) => Math.Abs(x - y)).Aggregate(0.0, Math.Max);
        Assert.True(error <= tolerance, $"Off by {error:g3}, where {tolerance:g3} is allowed.");
    }
}
