using System.Text.Json.Nodes;
using SpdBench.Dashboard.Components.Shared;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;

namespace SpdBench.Dashboard.Components.Pages.Draft;

/// <param name="Parameters">As they were typed; what is absent keeps its default.</param>
public sealed record StepDraft(string Name, Dictionary<string, string> Parameters);

public sealed class ConfigDraft
{
    public string? Name { get; set; }

    /// <summary>In place of the steps.</summary>
    public string? Preset { get; set; }

    public List<StepDraft> Steps { get; init; } = [];

    public string UsualName => Preset ?? string.Join('+', Steps.Select(step => step.Name));
}

/// <summary>What the form holds. It checks nothing: the file that it writes is validated like any other.</summary>
public sealed class SweepDraft
{
    public string? Name { get; set; } = "My sweep";

    public string? Paper { get; set; }

    public List<string> Sources { get; init; } = [];

    public Dictionary<string, string> Protocol { get; init; } = new() { ["kind"] = "kfold" };

    public string? FirstSeed { get; set; } = "0";

    public string? Seeds { get; set; } = "1";

    /// <summary>Separated by commas.</summary>
    public string? Metrics { get; set; }

    public List<ConfigDraft> Configs { get; init; } = [];

    public string ToYaml()
    {
        IEnumerable<string?> lines =
        [
            $"name: {Words.Scalar(Name ?? "")}",
            Paper is null ? null : $"paper: {Words.Scalar(Paper)}",
            "datasets:",
            .. Sources.Select(source => $"  - name: {Words.Scalar(source)}\n    source: {Words.Scalar(source)}"),
            $"protocol: {Map(Protocol)}",
            $"seeds: {{from: {Value(FirstSeed)}, count: {Value(Seeds)}}}",
            string.IsNullOrWhiteSpace(Metrics)
                ? null
                : $"metrics: [{string.Join(", ", Metrics.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(Words.Scalar))}]",
            "configs:",
            .. Configs.SelectMany(Lines),
        ];
        return string.Join('\n', lines.OfType<string>()) + "\n";
    }

    private static IEnumerable<string> Lines(ConfigDraft config)
    {
        var named = !string.IsNullOrWhiteSpace(config.Name);
        var name = $"  - name: {Words.Scalar(named ? config.Name! : config.UsualName)}";
        return config.Preset is { } preset
            ? named ? [name, $"    preset: {Words.Scalar(preset)}"] : [$"  - preset: {Words.Scalar(preset)}"]
            : [name, "    pipeline:", .. config.Steps.Select(
                step => $"      - {step.Name}{(step.Parameters.Count > 0 ? $": {Map(step.Parameters)}" : "")}")];
    }

    private static string Map(Dictionary<string, string> typed) =>
        $"{{{string.Join(", ", typed.Select(key => $"{key.Key}: {Value(key.Value)}"))}}}";

    /// <summary>Read as YAML and written again, so that nothing typed in one box can spill into the next key.</summary>
    private static string Value(string? typed)
    {
        try
        {
            return Words.Of(Yaml.Parse(typed ?? "").ToJson());
        }
        catch (InputException)
        {
            return Words.Of(JsonValue.Create(typed));
        }
    }
}
