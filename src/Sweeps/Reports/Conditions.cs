using System.Text.Json.Nodes;
using SpdBench.Sweeps.Papers;

namespace SpdBench.Sweeps.Reports;

/// <param name="Decisive">Whether it makes the results not comparable.</param>
internal readonly record struct Departure(string Note, bool Decisive);

/// <summary>Finds how a sweep's data, protocol and training depart from a paper's.</summary>
internal static class Conditions
{
    public const string Generated = "the data are generated";

    private const double SizeTolerance = 0.1;

    public static IEnumerable<Departure> Compare(OutlineDataset ours, OutlineConfig config, PaperDataset paper, PaperCell cell)
    {
        IEnumerable<Departure?> all =
        [
            ours.Generated ? new(Generated, true) : null,
            Size("samples", ours.Samples, paper.Samples, SizeTolerance),
            Size("classes", ours.Classes.Count, paper.Classes, 0),
            cell.SpreadOver == Spread.Subjects ? Size("subjects", Math.Max(ours.Subjects, 1), cell.N, SizeTolerance) : null,
            .. Protocol(ours.Protocol, paper.Protocol ?? [], cell),
            .. (paper.Budget ?? []).Select(setting => Parameter(config, setting.Key, setting.Value, decisive: true)),
            .. (paper.Settings ?? []).Select(setting => Parameter(config, setting.Key, setting.Value, decisive: false)),
        ];
        return all.OfType<Departure>();
    }

    private static Departure? Size(string what, int ours, int? paper, double tolerance) =>
        paper is { } published && ours != published ? new($"{what}: {ours} here, {published} in the paper", Math.Abs(ours - published) > tolerance * published) : null;

    private static IEnumerable<Departure?> Protocol(JsonObject ours, JsonObject paper, PaperCell cell)
    {
        if (paper["kind"] is { } kind && Setting("protocol", ours["kind"], kind, decisive: true) is { } other)
        {
            return [other];
        }

        // Another draw of the same kind of split is a small matter.
        return
        [
            .. paper.Select(key => Setting($"protocol {key.Key}", ours[key.Key], key.Value, decisive: key.Key is not ("split_seed" or "shuffle"))),
            cell.SpreadOver == Spread.Folds && !paper.ContainsKey("folds") && ((int?)ours["folds"] ?? (ours["sets"] as JsonObject)?.Count) is { } folds ? Size("folds", folds, cell.N, 0) : null,
            ours["held_out"] is JsonArray { Count: > 0 } held && !paper.ContainsKey("held_out") ? new($"subjects held out: {held.Count} here, none in the paper", true) : null,
        ];
    }

    private static Departure? Parameter(OutlineConfig config, string name, JsonNode? paper, bool decisive) =>
        config.Pipeline.LastOrDefault(step => step.Parameters.ContainsKey(name)) is { } step
            ? Setting(name, step.Parameters[name], paper, decisive)
            : decisive ? Setting(name, null, paper, decisive: false) : null;

    private static Departure? Setting(string name, JsonNode? ours, JsonNode? paper, bool decisive) =>
        JsonNode.DeepEquals(ours, paper) ? null : new($"{name}: {Show(ours)} here, {Show(paper)} in the paper", decisive);

    private static string Show(JsonNode? value) => value?.ToJsonString(Json.Options).Trim('"') ?? "not set";
}
