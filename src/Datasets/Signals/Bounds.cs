using System.Text.Json.Nodes;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Datasets.Signals;

/// <summary>A range written <c>[low, high]</c>, where null leaves that end open.</summary>
public sealed record Bounds(double? Low, double? High) : IParameterValue<Bounds>
{
    public static JsonObject Schema => new()
    {
        ["type"] = "array",
        ["items"] = new JsonObject { ["type"] = new JsonArray("number", "null") },
        ["minItems"] = 2,
        ["maxItems"] = 2,
    };

    public static Bounds Parse(Node node)
    {
        static double? End(Node end) => end.IsNull || end is ScalarNode { Text: "None" } ? null
            : (end as ScalarNode)?.Number ?? throw end.Error($"an end of a range must be a number or null, not {end}.");
        var bounds = node.AsList() is [var low, var high]
            ? new Bounds(End(low), End(high))
            : throw node.Error("a range must be written [low, high], with decimal points.");
        return bounds.Low >= bounds.High
            ? throw node.Error($"the range [{bounds.Low}, {bounds.High}] must run from low to high.")
            : bounds;
    }

    public JsonNode ToJson() => new JsonArray(Low, High);
}
