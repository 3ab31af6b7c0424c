using System.Text.Json.Nodes;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Pipelines;
using SpdBench.Planning.Documents;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Papers;

namespace SpdBench.Planning.Recipes;

/// <summary>The sweep that runs a paper's own recipes, or some of them.</summary>
public sealed record Reproduction(PaperTable Paper)
{
    /// <summary>Empty for all.</summary>
    public IReadOnlyList<string> Datasets { get; init; } = [];

    /// <summary>Empty for all.</summary>
    public IReadOnlyList<string> Methods { get; init; } = [];

    /// <summary>The user's copy of the one data set that is run.</summary>
    public string? DataPath { get; init; }

    /// <inheritdoc cref="ReproductionChoice.Stored"/>
    public IReadOnlyDictionary<string, string> Stored { get; init; } = new Dictionary<string, string>();

    /// <summary>How many seeds, in place of the recipe's.</summary>
    public int? Seeds { get; init; }

    /// <exception cref="InputException">The paper has no such recipe, or the folder does not hold its data.</exception>
    public string ToYaml()
    {
        var recipes = Chosen();
        var seeds = recipes[0].Seeds;
        var sweep = new JsonObject
        {
            ["name"] = $"{Paper.Id} on {(recipes.Count > 3 ? $"{recipes.Count} data sets" : string.Join(", ", recipes.Select(recipe => recipe.Dataset)))}",
            ["paper"] = Paper.Id,
            ["datasets"] = new JsonArray([.. recipes.Select(DatasetKeys)]),
            ["seeds"] = SeedKeys(seeds, Seeds ?? seeds.Count),
            ["configs"] = new JsonArray([.. recipes.SelectMany(
                recipe => recipe.Methods.Select(method => ConfigKeys(method, recipes.Count > 1 ? recipe.Dataset : null)))]),
        };
        return YamlText.Sweep(Node.FromJson(sweep).AsMap("the sweep"));
    }

    private List<DatasetRecipe> Chosen()
    {
        if (Paper.Recipes.Count == 0)
        {
            throw new InputException(
                $"the table '{Paper.Id}' has no recipe. Attach a sweep file as one with 'spdbench papers recipe {Paper.Id} FILE'.");
        }

        var recipes = Named(Paper.Recipes, Datasets, recipe => recipe.Dataset, "data set with a recipe");
        var methods = Named(
            [.. recipes.SelectMany(recipe => recipe.Methods)], Methods, method => method.Name, "method with a recipe");
        recipes = [.. recipes.Select(recipe => recipe with { Methods = [.. recipe.Methods.Where(methods.Contains)] })
            .Where(recipe => recipe.Methods.Count > 0)];
        if (Datasets.FirstOrDefault(
            name => !recipes.Exists(recipe => PaperTable.Key(recipe.Dataset) == PaperTable.Key(name))) is { } without)
        {
            throw new InputException(
                $"{Paper.Id} has none of these methods on {without}. Leave that data set out, or add one of its methods.");
        }

        if (DataPath is null)
        {
            return recipes;
        }

        // A folder holds one data set, and its layout may tell which.
        var held = recipes.Count == 1 ? recipes : recipes.FindAll(recipe => new UsersCopy(DataPath, recipe).IsThere);
        return held.Count == 1 && (Datasets.Count == 0 || recipes.Count == 1)
            ? held
            : throw new InputException(
                $"--data is the folder of one data set. Say which with --dataset: {string.Join(", ", recipes.Select(recipe => recipe.Dataset))}.");
    }

    /// <summary>The items that have one of these names, or all if there are no names.</summary>
    private List<T> Named<T>(IReadOnlyList<T> items, IReadOnlyList<string> names, Func<T, string> nameOf, string what)
    {
        if (names.FirstOrDefault(name => !items.Any(item => PaperTable.Key(nameOf(item)) == PaperTable.Key(name))) is { } unknown)
        {
            throw new InputException($"in {Paper.Id}, {Names.Unknown(what, unknown, items.Select(nameOf).Distinct())}");
        }

        return [.. items.Where(
            item => names.Count == 0 || names.Any(name => PaperTable.Key(name) == PaperTable.Key(nameOf(item))))];
    }

    private JsonObject DatasetKeys(DatasetRecipe recipe)
    {
        var keys = Stored.TryGetValue(recipe.Dataset, out var hash)
            ? new JsonObject { ["source"] = hash }
            : DataKeys.Brief(DataPath is null ? recipe.Data : new UsersCopy(DataPath, recipe).Keys());
        keys.Insert(0, "name", recipe.Dataset);
        if (recipe.Protocol is { } protocol)
        {
            keys["protocol"] = DataKeys.Brief(protocol);
        }

        keys["metrics"] = new JsonArray([.. recipe.Metrics.Select(metric => JsonValue.Create(metric))]);
        return keys;
    }

    /// <summary>The recipe's first seeds, and then those that follow its largest.</summary>
    private static JsonNode SeedKeys(IReadOnlyList<long> seeds, int count)
    {
        List<long> chosen = [.. seeds.Concat(Enumerable.Range(1, count).Select(offset => seeds.Max() + offset)).Take(count)];
        return chosen.Select((seed, index) => seed - index).Distinct().Count() == 1
            ? new JsonObject { ["from"] = chosen[0], ["count"] = count }
            : new JsonArray([.. chosen.Select(seed => JsonValue.Create(seed))]);
    }

    private static JsonObject ConfigKeys(MethodRecipe method, string? dataset) => DataKeys.Brief(new()
    {
        ["name"] = method.Name,
        ["datasets"] = dataset is null ? null : new JsonArray(dataset),
        ["pipeline"] = new JsonArray([.. method.Pipeline.Select(StepKeys)]),
        ["tune"] = method.Tune?.DeepClone(),
    });

    private static JsonNode StepKeys(StepSpec step) => Brief(step.Name, step.Parameters, StepCatalogue.Get(step.Name).Type);

    /// <summary>The name of a step or a layer, with the parameters that are not at their defaults.</summary>
    private static JsonNode Brief(string name, JsonObject parameters, Type type)
    {
        var declared = ParameterSet.Schema(type)["properties"]!;
        var changed = new JsonObject(parameters
            .Where(parameter => parameter.Key != LayerNode.RevisionKey)
            .Where(parameter => !JsonNode.DeepEquals(parameter.Value, declared[parameter.Key]?["default"]))
            .Select(parameter => KeyValuePair.Create(
                parameter.Key,
                parameter is { Key: "layers", Value: JsonArray layers } ? BriefLayers(layers) : parameter.Value?.DeepClone())));
        return changed.Count == 0 ? JsonValue.Create(name) : new JsonObject { [name] = changed };
    }

    private static JsonArray BriefLayers(JsonArray layers) => new([.. layers
        .Select(layer => layer!.AsObject().Single())
        .Select(layer => Brief(layer.Key, layer.Value!.AsObject(), LayerCatalogue.Get(layer.Key, place: null).Type))]);
}
