using System.Text.Json.Nodes;
using SpdBench.Sweeps.Papers;

namespace SpdBench.Sweeps.Reports;

/// <summary>Finds how a sweep's data and protocol depart from a paper's.</summary>
internal static class Conditions
{
    public const string Generated = "the data are generated";

    private const double SizeTolerance = 0.1;

    /// <summary>A table that does not state these keys of a protocol is taken not to use them.</summary>
    private static readonly string[] AmountKeys = ["calibration", "train_size"];

    public static IEnumerable<Departure> Compare(OutlineDataset ours, PaperDataset? paper, DatasetRecipe? recipe, PaperCell cell)
    {
        var expect = recipe?.Expect ?? new();
        var subjects = expect.Subjects ?? (cell.SpreadOver == Spread.Subjects ? cell.N : null);
        IEnumerable<Departure?> all =
        [
            ours.Generated ? new(Generated, Weight.Decisive) : null,
            Shape(ours.Shape, expect.Shape),
            Size("samples", ours.Samples, expect.Samples ?? paper?.Samples, Weight.Noted),
            Size("test samples", ours.TestSamples, expect.TestSamples, Weight.Noted) is { Weight: Weight.Decisive } split
                ? split
                : null,
            Size("classes", ours.Classes.Count, expect.Classes ?? paper?.Classes, Weight.Decisive),

            // Subjects differ far more than seeds do, so even one more or fewer moves the mean.
            Size("subjects", Math.Max(ours.Subjects, 1), subjects, Weight.Unsettling),
            .. expect.Hashes.Contains(ours.Hash) ? [] : Preparation(ours.Preparation, recipe?.Preparation),
            .. Protocol(
                ours.Protocol,
                recipe?.Protocol ?? paper?.Protocol ?? (recipe is null ? [] : DefaultProtocol(ours)),
                cell,
                isWhole: recipe?.Protocol is not null),
        ];
        return all.OfType<Departure>();
    }

    /// <summary>What a recipe that names no protocol runs on these data.</summary>
    private static JsonObject DefaultProtocol(OutlineDataset ours) => ours switch
    {
        { TestSamples: not null } => new() { ["kind"] = "given" },
        _ when ours.Checks.Any(check => check.Code == Check.ProtocolChosen) => [],
        _ => new() { ["kind"] = "kfold", ["folds"] = 5, ["per"] = null, ["shuffle"] = true },
    };

    private static Departure? Shape(
        IReadOnlyList<int>? ours, IReadOnlyList<int>? paper) => ours is null || paper is null || ours.SequenceEqual(paper)
        ? null
        : Departure.Of("data shape", string.Join(" × ", ours), string.Join(" × ", paper), Weight.Decisive);

    /// <param name="ifSmall">The weight of a difference within the tolerance.</param>
    private static Departure? Size(
        string what, int? ours, int? paper, Weight ifSmall) => ours is { } here && paper is { } published && here != published
        ? Departure.Of(
            what, $"{here}", $"{published}", Math.Abs(here - published) > SizeTolerance * published ? Weight.Decisive : ifSmall)
        : null;

    /// <summary>A step that the sweep lacks may have been done before the files were saved.</summary>
    private static IEnumerable<Departure?> Preparation(JsonObject? ours, JsonObject? paper) => ours is null || paper is null
        ? []
        : Keys(ours, paper).Select(
            key => Departure.Between(key, ours[key], paper[key], ours[key] is null ? Weight.Setting : Weight.Decisive));

    /// <param name="isWhole">Whether the paper's protocol has every key, and not only those that a table states.</param>
    private static IEnumerable<Departure?> Protocol(JsonObject ours, JsonObject paper, PaperCell cell, bool isWhole)
    {
        if (paper["kind"] is { } kind && Departure.Between("protocol", ours["kind"], kind, Weight.Decisive) is { } other)
        {
            return [other];
        }

        var keys = isWhole ? Keys(ours, paper) : paper.Select(key => key.Key).Union(AmountKeys.Where(ours.ContainsKey));
        var folds = (int?)ours["folds"] ?? (ours["sets"] as JsonObject)?.Count;
        var heldOut = paper.ContainsKey("held_out") ? 0 : (ours["held_out"] as JsonArray)?.Count ?? 0;
        return
        [
            .. keys.Select(key => ProtocolKey(key, ours[key], paper[key])),
            cell.SpreadOver == Spread.Folds && !paper.ContainsKey("folds") ? Size("folds", folds, cell.N, Weight.Decisive) : null,
            heldOut > 0 ? Departure.Of("subjects held out", $"{heldOut}", "none", Weight.Decisive) : null,
        ];
    }

    private static Departure? ProtocolKey(string key, JsonNode? ours, JsonNode? paper) => key switch
    {
        "on_too_few" => null,
        "by" when ours is null || paper is null => null,
        "sets" => JsonNode.DeepEquals(ours, paper) ? null : new("the listed folds are not the paper's", Weight.Decisive),
        "split_seed" or "shuffle" => Departure.Between($"protocol {key}", ours, paper, Weight.Unsettling),
        "keep_together" => Departure.Between($"protocol {key}", ours, paper, Weight.Setting),
        _ => Departure.Between($"protocol {key}", ours, paper, Weight.Decisive),
    };

    private static IEnumerable<string> Keys(JsonObject ours, JsonObject paper) =>
        paper.Concat(ours).Select(entry => entry.Key).Distinct();
}
