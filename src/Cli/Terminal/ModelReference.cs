using System.Text.Json.Nodes;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Cli.Terminal;

/// <summary>The catalogue in words, for the terminal and for <c>docs/models.md</c>.</summary>
internal static class ModelReference
{
    public static string[] Columns => ["parameter", "values", "default", "meaning"];

    public static IEnumerable<string[]> Parameters(JsonObject schema) => schema["properties"]!.AsObject().Select(parameter => new[]
    {
        parameter.Key,
        Values(parameter.Value!),
        schema["required"]!.AsArray().Any(name => (string?)name == parameter.Key)
            ? "required"
            : parameter.Value!["default"]?.ToJsonString().Replace("\"", "").Replace(",", ", ") ?? "",
        (string)parameter.Value!["description"]!,
    });

    public static string Markdown(ModelCatalogue catalogue) => string.Join(
        "\n\n",
        [
            "# Models",
            "Every step that a pipeline can have. This page is the output of `spdbench models --markdown`. The methods are in\n[pipelines](pipelines.md), [networks](networks.md), [sleep staging](sleep.md) and [your own model](external.md).",
            .. catalogue.Steps.Select(step =>
                $"## `{step.Name}`\n\n{step.Summary} Takes {string.Join(" or ", step.Takes)}{(step.Predicts ? ", and ends a pipeline" : "")}.\n\n{Table(Columns, Parameters(step.Parameters))}".TrimEnd()),
            "## Layers",
            "What the step `network` is built from. [Your own network](layers.md) shows how they fit together.",
            .. catalogue.Layers.Select(layer =>
                $"### `{layer.Name}`\n\n{layer.Summary} Takes {string.Join(" or ", layer.Takes)}.\n\n{Table(Columns, Parameters(layer.Parameters))}".TrimEnd()),
            "## Presets",
            string.Join(", ", catalogue.Presets.Select(preset => $"`{preset}`")) + ".",
        ]);

    private static string Table(string[] headers, IEnumerable<string[]> rows) => !rows.Any() ? "" : string.Join(
        "\n",
        [
            $"| {string.Join(" | ", headers)} |",
            $"|{string.Concat(headers.Select(_ => "---|"))}",
            .. rows.Select(row =>
                $"| `{row[0]}` | {string.Join(" | ", row.Skip(1).Select(cell => cell.Replace("|", "\\|").Replace("*", "\\*")))} |"),
        ]);

    private static string Values(JsonNode schema) => schema switch
    {
        _ when schema["enum"] is JsonArray choices => string.Join(", ", choices),
        _ when schema["title"] is { } title => title.ToString(),
        _ when schema["const"] is { } only => only.ToString(),
        _ when (schema["anyOf"] ?? schema["oneOf"]) is JsonArray forms =>
            string.Join(", or ", forms.Select(form => Values(form!))),
        _ when schema["items"] is { } item => $"list of {Values(item)}",
        _ => (schema["type"] is JsonArray types ? string.Join(" or ", types) : schema["type"]?.ToString() ?? "any")
            + Bounds(schema),
    };

    private static string Bounds(JsonNode schema) => string.Concat(
        new[] { ("exclusiveMinimum", ">"), ("minimum", "≥"), ("maximum", "≤") }.Where(bound => schema[bound.Item1] is not null)
            .Select(bound => $" {bound.Item2} {schema[bound.Item1]}"));
}
