using System.Text.Json.Nodes;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Riemannian;

/// <summary>
/// A <c>metric</c> written as one name, or as a mapping with a name for each use: <c>mean</c>, <c>distance</c>,
/// <c>map</c>.
/// </summary>
internal static class MetricKeys
{
    public static Metric Part(Node node, string key, string[] keys)
    {
        var name = node is MapNode map
            ? map.Allow("key of metric", keys)[key] ?? throw node.Error($"metric needs '{key}' too, or one name for all.")
            : node;
        return Allowed(key).Any(name.Is)
            ? Metric.Named(name.AsText("metric").Trim())
            : throw name.Error(
                Names.Unknown(key == "map" ? "metric with a tangent map" : "metric", name.AsText("metric"), Allowed(key)));
    }

    public static JsonNode ToJson(string[] keys, params Metric[] metrics) => metrics.Distinct().Count() == 1
        ? metrics[0].Name
        : new JsonObject(keys.Zip(metrics, (key, metric) => KeyValuePair.Create(key, (JsonNode?)metric.Name)));

    public static JsonObject NameSchema(string key) => WordOrNumber.Words(Allowed(key));

    /// <param name="keys">The last allows the fewest metrics.</param>
    public static JsonObject Schema(string[] keys) => WordOrNumber.Either(NameSchema(keys[^1]), new()
    {
        ["type"] = "object",
        ["properties"] = new JsonObject(keys.Select(key => KeyValuePair.Create(key, (JsonNode?)NameSchema(key)))),
        ["required"] = new JsonArray([.. keys.Select(key => JsonValue.Create(key))]),
        ["additionalProperties"] = false,
    });

    private static IEnumerable<string> Allowed(string key) =>
        Metric.All.Where(metric => key != "map" || metric.HasTangentMap).Select(metric => metric.Name);
}
