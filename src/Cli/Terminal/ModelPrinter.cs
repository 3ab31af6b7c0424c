using System.Text.Json.Nodes;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;
using SpdBench.Sweeps;

namespace SpdBench.Cli.Terminal;

/// <summary>A saved model, and its predictions.</summary>
internal static class ModelPrinter
{
    public static void Print(string path, TrainedModel model)
    {
        var about = model.Describe();
        var provenance = about["provenance"]!;
        var shape = model.Shape;
        var rate = shape.SamplingRate is { } hertz ? $" at {hertz:G7} Hz" : "";
        var source = provenance["dataset"] is { } dataset ? $" of {dataset}" : "";
        (string Topic, string? Text)[] lines =
        [
            ("pipeline", string.Join(", ", about["pipeline"]!.AsArray().Select(step => step!["name"]))),
            ("chosen", Brief(provenance["chosen"])),
            ("takes", $"{PipelineCheck.Describe(shape.Kind)} of {string.Join(" × ", shape.Dims)}{rate}"),
            ("channels", shape.Channels is { } names ? Some(names) : null),
            ("reading", Brief(about["preparation"]?["keys"])),
            ("gives", model.Classes.Count == 0 ? "a number" : $"one of {Some(model.Classes)}"),
            ("trained", $"on {(int?)provenance["samples"]:N0} samples{source}, with seed {provenance["seed"]}"),
        ];
        Output.Line($"{path}, {Output.Size(new FileInfo(path).Length)}{(provenance["config"] is { } name ? $": {name}" : "")}");
        foreach (var (topic, text) in lines.Where(line => line.Text is not null))
        {
            Output.Line($"  {topic,-9} {text}");
        }
    }

    public static void Print(ModelOutput output, IReadOnlyList<string> classes)
    {
        string? ProbabilityOf(int sample) => output.Probabilities?[sample] is { } row
            ? $"{row[classes.ToList().IndexOf(output.Labels![sample]!)]:0.000}"
            : null;
        Output.Table(
            ["file", ">sample", "label", ">probability", ">value"],
            output.Origins.Select((origin, sample) => new[]
            {
                origin.File, $"{origin.Index}", output.Labels?[sample], ProbabilityOf(sample), $"{output.Values?[sample]:G6}",
            }));
    }

    private static string Some(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(32)) + (names.Count > 32 ? $" and {names.Count - 32:N0} more" : "");

    private static string? Brief(JsonNode? keys) => keys is JsonObject { Count: > 0 } map
        ? string.Join(", ", map.Select(key => $"{key.Key}: {key.Value?.ToJsonString(Json.Options)}"))
        : null;
}
