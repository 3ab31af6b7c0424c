using System.Text.Json.Nodes;
using SpdBench.Datasets;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Configs;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Tuning;
using SpdBench.Planning.Searches;
using SpdBench.Sweeps.Metrics;

namespace SpdBench.Planning.Documents;

/// <summary>The JSON Schema of a sweep file, put together from the same declarations that read one.</summary>
internal static class SchemaWriter
{
    public static JsonObject Write()
    {
        var dataset = With(
            Of(typeof(DatasetSpec)),
            [("name", Typed("string", "What tables call the data set; a paper's rows are matched by it.")), .. Shared()]);
        var sweep = With(
            Of(typeof(SweepSettings)),
            [("$schema", Typed("string", "For editors.")), ("datasets", OneOrMore(dataset)), (
                "configs",
                OneOrMore(Config())), .. Shared()]);
        sweep["required"] = new JsonArray("datasets", "configs");
        sweep["$schema"] = "http://json-schema.org/draft-07/schema#";
        sweep["title"] = "SpdBench sweep";
        sweep["definitions"] = new JsonObject
        {
            ["steps"] = With(
                Closed(), StepCatalogue.All.Select(step => (step.Name, (JsonNode)Parameters(step.Type, step.Summary)))),
            ["step"] = AnyOf(Choice(StepCatalogue.All.Select(step => step.Name)), Reference("steps")),
            ["layers"] = With(
                Closed(),
                LayerCatalogue.All.Select(layer => (layer.Name, (JsonNode)Parameters(layer.Type, layer.Summary)))),
            ["layer"] = AnyOf(Choice(LayerCatalogue.All.Select(layer => layer.Name)), Reference("layers")),
            ["protocol"] = AnyOf(Of(typeof(Protocol)), Of(typeof(Protocol))["properties"]!["kind"]!.DeepClone()),
        };
        return sweep;
    }

    private static (string, JsonNode)[] Shared() =>
    [
        ("protocol", Reference("protocol")),
        (
            "metrics",
            OneOrMore(
                AnyOf(
                    Choice([.. ScoreMetric.Classification, .. ScoreMetric.Regression]),
                    new JsonObject { ["type"] = "string", ["pattern"] = $"^({string.Join('|', ScoreMetric.PerClass)}):" }))),
        ("defaults", Reference("steps")),
    ];

    private static JsonObject Config() => With(Closed(),
    [
        ("name", Typed("string", "What tables call it; {step.parameter} takes the grid's value.")),
        ("pipeline", OneOrMore(Reference("step"))),
        ("preset", OneOrMore(AnyOf(Choice(Presets.All), new JsonObject { ["type"] = "string", ["pattern"] = @"/\*$" }))),
        ("from_moabb", Typed("string", "One of MOABB's pipeline files.")),
        ("set", Typed("object", "New values for step.parameter.")),
        ("prepend", OneOrMore(Reference("step"))),
        ("classifier", Reference("step")),
        ("tune", AnyOf(Typed("boolean", "Whether to run a preset's own search."), Of(typeof(TuneSpec)))),
        ("search", Of(typeof(SearchSettings))),
        ("grid", Typed("object", "A list of values for each step.parameter; every combination is a configuration.")),
        ("datasets", OneOrMore(Typed("string", "The data sets that it applies to; all unless given."))),
    ]);

    /// <summary>None is required here, since <c>defaults</c> or a grid may give it.</summary>
    private static JsonObject Parameters(Type type, string summary)
    {
        var schema = Of(type);
        schema.Remove("required");
        schema["type"] = new JsonArray("object", "null");
        schema["description"] = summary;
        return schema;
    }

    private static JsonObject Of(Type type) => Loosen(ParameterSet.Schema(type));

    /// <summary>As the reader does, it takes one value for a list of one, and a number for a name.</summary>
    private static JsonObject Loosen(JsonObject schema)
    {
        if (schema["items"]?["title"]?.ToString() == LayerList.SchemaTitle)
        {
            schema["items"] = Reference("layer");
        }

        JsonNode?[] inner =
        [
            schema["items"],
            schema["additionalProperties"],
            .. schema["properties"]?.AsObject().Select(entry => entry.Value) ?? [],
        ];
        Array.ForEach([.. inner.OfType<JsonObject>()], part => Loosen(part));
        switch ((schema["type"] as JsonValue)?.ToString())
        {
            case "array" when schema["items"] is { } item:
                schema["anyOf"] = new JsonArray(new JsonObject { ["type"] = "array" }, item.DeepClone());
                schema.Remove("type");
                break;
            case "string" when schema["enum"] is null:
                schema["type"] = new JsonArray("string", "number");
                break;
        }

        return schema;
    }

    private static JsonObject With(JsonObject schema, IEnumerable<(string Key, JsonNode Schema)> properties)
    {
        foreach (var (key, value) in properties)
        {
            schema["properties"]![key] = value;
        }

        return schema;
    }

    private static JsonObject Closed() =>
        new() { ["type"] = "object", ["properties"] = new JsonObject(), ["additionalProperties"] = false };

    private static JsonObject Typed(string type, string description) => new() { ["type"] = type, ["description"] = description };

    private static JsonObject Choice(IEnumerable<string> names) =>
        new() { ["enum"] = new JsonArray([.. names.Select(name => JsonValue.Create(name))]) };

    private static JsonObject AnyOf(params JsonNode[] forms) => new() { ["anyOf"] = new JsonArray(forms) };

    private static JsonObject OneOrMore(JsonNode item) =>
        AnyOf(new JsonObject { ["type"] = "array", ["items"] = item.DeepClone() }, item);

    private static JsonObject Reference(string name) => new() { ["$ref"] = $"#/definitions/{name}" };
}
