using System.Text.Json.Nodes;

namespace SpdBench.Dashboard.Components.Pages.Draft;

/// <summary>A box for each property of a JSON Schema.</summary>
public sealed partial class ParameterFields
{
    [Parameter]
    [EditorRequired]
    public JsonObject Schema { get; set; } = [];

    [Parameter]
    [EditorRequired]
    public Dictionary<string, string> Values { get; set; } = [];

    [Parameter]
    public IReadOnlyList<string> Hidden { get; set; } = [];

    [Parameter]
    public EventCallback Changed { get; set; }

    private IEnumerable<(string Name, JsonNode Rules)> Parameters =>
        (Schema["properties"]?.AsObject() ?? []).Where(property => !Hidden.Contains(property.Key))
            .Select(property => (property.Key, property.Value!));

    private static IEnumerable<string>? Options(JsonNode rules) =>
        rules["type"]?.ToString() == "boolean"
            ? ["true", "false"]
            : rules["enum"]?.AsArray().OfType<JsonNode>().Select(option => option.ToString());

    private static string? Help(JsonNode rules) => rules["description"]?.ToString();

    private Task SetAsync(string name, string? text)
    {
        Values.Remove(name);
        if (!string.IsNullOrWhiteSpace(text))
        {
            Values[name] = text;
        }

        return Changed.InvokeAsync();
    }
}
