using System.Text.Json.Nodes;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks;
using SpdBench.Models.Networks.SelfCheck;
using SpdBench.Models.Networks.Tuned;

namespace SpdBench.Models.Tests.Networks;

/// <summary>The cases of <c>spdnet.json</c>, from spd_learn and the LieBN authors' code.</summary>
internal static class SpdNetVectors
{
    public static JsonNode Case(string name) => ReferenceCase.All.Single(reference => reference.Name == name).Vector;

    public static TheoryData<string> Named(string prefix) =>
        [.. ReferenceCase.All.Select(reference => reference.Name).Where(name => name.StartsWith(prefix, StringComparison.Ordinal))];

    public static double[] Values(JsonNode node) => ReferenceCase.Values(node);

    public static Batch Copy(this BatchPool pool, double[] values, int n) => pool.Copy(values, values.Length / (n * n), n, n);

    /// <summary>The step, from parameters as a sweep file writes them.</summary>
    public static SpdNet Bind(string parameters) =>
        ParameterSet.Bind<SpdNet>(Yaml.Parse($"{{{parameters}}}", "sweep.yaml"), "spdnet");

    /// <summary>Those of a case's parameters that are the step's.</summary>
    public static string Parameters(JsonNode parameters) => string.Join(
        ", ",
        ParameterSet.Keys(typeof(SpdNet))
            .Where(key => parameters[key] is not null)
            .Select(key => $"{key}: {parameters[key].ToJsonString()}"));

    /// <summary>Within an absolute tolerance; a NaN fails.</summary>
    public static void Close(double[] expected, double[] actual, double tolerance = 1e-9)
    {
        Assert.Equal(expected.Length, actual.Length);
        var error = ReferenceCase.Difference(expected, actual);
        Assert.True(error <= tolerance, $"Off by {error:g3}, where {tolerance:g3} is allowed.");
    }
}
