using System.Text.Json.Nodes;

namespace SpdBench.Compatibility.Tests;

internal static class SchemaFacts
{
    /// <summary>Each type, choice, bound and default of a JSON Schema, by its path. A reference is named and not followed.</summary>
    public static IEnumerable<string> Of(string path, JsonNode schema) => (schema as JsonObject ?? []).SelectMany(entry => entry.Key switch
    {
        "properties" or "definitions" => entry.Value.AsObject().SelectMany(property => Of($"{path}.{property.Key}", property.Value).Append($"{path}.{property.Key}")),
        "items" or "additionalProperties" => Of($"{path}[]", entry.Value),
        "anyOf" or "oneOf" or "allOf" => entry.Value.AsArray().SelectMany(form => Of(path, form)),
        "type" or "enum" when entry.Value is JsonArray choices => choices.Select(choice => $"{path} {entry.Key} {choice}".TrimEnd()),
        "type" or "$ref" => [$"{path} {entry.Key} {entry.Value}"],
        "default" or "minimum" or "maximum" or "required" => [$"{path} {entry.Key} {entry.Value?.ToJsonString()}".TrimEnd()],
        _ => [],
    });
}
