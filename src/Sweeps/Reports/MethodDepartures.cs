using System.Text.Json.Nodes;
using SpdBench.Sweeps.Papers;

namespace SpdBench.Sweeps.Reports;

/// <summary>Finds how a configuration's steps, parameters and search depart from a paper's.</summary>
internal static class MethodDepartures
{
    private const string External = "external";

    /// <summary>Whether a program of the user's does part of the work, so that the steps do not tell the method.</summary>
    public static bool RunsProgram(IEnumerable<StepSpec> pipeline) => pipeline.Any(step =>
        step.Name == External || (step.Parameters["pipeline"] is JsonArray nested
            && RunsProgram(Json.Read<List<StepSpec>>(nested.ToJsonString()))));

    public static IEnumerable<Departure> From(MethodRecipe recipe, OutlineConfig ours)
    {
        if (!ours.Pipeline.Select(step => step.Name).SequenceEqual(recipe.Pipeline.Select(step => step.Name)))
        {
            return [Departure.Of("method", Names(ours.Pipeline), Names(recipe.Pipeline), Weight.Decisive)];
        }

        var ourGrid = Grid(ours.Tune);
        var paperGrid = Grid(recipe.Tune);
        var parameters =
            from pair in ours.Pipeline.Zip(recipe.Pipeline)
            from name in pair.Second.Parameters.Concat(pair.First.Parameters).Select(parameter => parameter.Key).Distinct()
            let key = $"{pair.First.Name}.{name}"
            where !recipe.Unused.Contains(key) || paperGrid.Count > 0
            let weight = recipe.Minor.Contains(key, StringComparer.OrdinalIgnoreCase) ? Weight.Setting : Weight.Decisive
            let here = ValuesOf(key, ourGrid, pair.First.Parameters[name])
            let there = ValuesOf(key, paperGrid, pair.Second.Parameters[name])
            from departure in (name, here, there) is (LayerDepartures.Key, [JsonArray ourLayers], [JsonArray paperLayers])
                ? LayerDepartures.Between(ourLayers, paperLayers, weight)
                : [Parameter(name, here, there, weight)]
            select departure;

        // A search may also reach inside a parameter, or into a nested pipeline.
        var direct = ours.Pipeline.SelectMany(step => step.Parameters.Select(parameter => $"{step.Name}.{parameter.Key}"));
        var inner = ourGrid.Keys.Concat(paperGrid.Keys).Except(direct, StringComparer.OrdinalIgnoreCase)
            .Select(key => Parameter(key, ValuesOf(key, ourGrid, null), ValuesOf(key, paperGrid, null), Weight.Decisive));
        return parameters.Concat(inner).Concat(Search(ours.Tune, recipe.Tune)).Append(Searched(ours))
            .OfType<Departure>()
            .Distinct();
    }

    /// <summary>For a figure without a recipe: the parameters that its table states, under whichever step has them.</summary>
    public static IEnumerable<Departure> From(PaperDataset? paper, OutlineConfig ours)
    {
        Departure? Stated(
            string name,
            JsonNode? value,
            Weight weight) => ours.Pipeline.LastOrDefault(step => step.Parameters.ContainsKey(name)) is { } step
            ? Parameter(name, ValuesOf($"{step.Name}.{name}", Grid(ours.Tune), step.Parameters[name]), [value], weight)
            : weight == Weight.Decisive ? Departure.Between(name, null, value, Weight.Noted) : null;

        var budget = (paper?.Budget ?? []).Select(setting => Stated(setting.Key, setting.Value, Weight.Decisive));
        var settings = (paper?.Settings ?? []).Select(setting => Stated(setting.Key, setting.Value, Weight.Setting));
        return budget.Concat(settings).Append(Searched(ours)).OfType<Departure>();
    }

    /// <summary>The pipeline of a searched configuration is not the one that was tested, so its match says nothing.</summary>
    private static Departure? Searched(OutlineConfig ours) => ours.Search?["space"] is JsonObject space
        ? new($"{string.Join(", ", space.Select(entry => entry.Key))}: chosen by a search here", Weight.Decisive)
        : null;

    /// <summary>Each side has one value, or those that its search tries. Another search is always another budget.</summary>
    private static Departure? Parameter(string name, List<JsonNode?> ours, List<JsonNode?> paper, Weight weight)
    {
        static string Show(List<JsonNode?> values) =>
            values is [var only]
                ? Departure.Show(only)
                : $"searched over {Departure.Show(new JsonArray([.. values.Select(value => value?.DeepClone())]))}";

        var isSame = ours.TrueForAll(value => paper.Exists(other => Same(value, other)))
            && paper.TrueForAll(value => ours.Exists(other => Same(value, other)));
        return isSame
            ? null
            : Departure.Of(name, Show(ours), Show(paper), ours.Count > 1 || paper.Count > 1 ? Weight.Decisive : weight);
    }

    /// <summary>A grid keeps words as they were typed.</summary>
    private static bool Same(JsonNode? one, JsonNode? other) => JsonNode.DeepEquals(one, other)
        || (one is JsonValue
            && other is JsonValue
            && one.ToString().Equals(other.ToString(), StringComparison.OrdinalIgnoreCase));

    private static IEnumerable<Departure?> Search(JsonObject? ours, JsonObject? paper) => ours is null || paper is null ? [] :
    [
        Departure.Between("tune random", ours["random"], paper["random"], Weight.Decisive),
        Departure.Between("tune folds", ours["folds"], paper["folds"], Weight.Setting),
        Departure.Between("tune groups", ours["groups"], paper["groups"], Weight.Setting),
    ];

    private static List<JsonNode?> ValuesOf(string key, Dictionary<string, JsonArray> grid, JsonNode? fixedValue) =>
        grid.TryGetValue(key, out var values) ? [.. values] : [fixedValue];

    private static Dictionary<string, JsonArray> Grid(JsonObject? tune)
    {
        var grid = new Dictionary<string, JsonArray>(StringComparer.OrdinalIgnoreCase);
        foreach (var (key, values) in tune?["grid"]?.AsObject() ?? [])
        {
            grid[string.Join('.', key.Split('.', StringSplitOptions.TrimEntries))] = values!.AsArray();
        }

        return grid;
    }

    private static string Names(IEnumerable<StepSpec> pipeline) => string.Join(" + ", pipeline.Select(step => step.Name));
}
