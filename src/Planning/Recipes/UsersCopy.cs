using System.Text.Json.Nodes;
using SpdBench.Datasets;
using SpdBench.Datasets.Catalogue;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Planning.Documents;
using SpdBench.Sweeps.Papers;

namespace SpdBench.Planning.Recipes;

/// <summary>A recipe's data set in a folder, or a file, that the user names.</summary>
internal sealed class UsersCopy
{
    private readonly string _path;
    private readonly string _name;
    private readonly DatasetSpec _spec;

    /// <summary>Whether the patterns are layouts of which a copy has one, and not parts that it must all have.</summary>
    private readonly bool _isCatalogued;

    public UsersCopy(string path, DatasetRecipe recipe)
    {
        var spec = DatasetEntry.Bind(Node.FromJson(recipe.Data).AsMap("the recipe's data"));
        _path = Path.Exists(path)
            ? Path.GetFullPath(path)
            : throw new InputException($"--data names {Path.GetFullPath(path)}, which does not exist.");
        _name = recipe.Dataset;
        _isCatalogued = spec.Source is not null;
        _spec = LocalCopy.Completed(spec);
    }

    public bool IsThere => Directory.Exists(_path) && Held().Count > 0;

    /// <summary>The keys of <c>datasets[]</c> that read this copy as the paper read its own.</summary>
    public JsonObject Keys()
    {
        if (_spec.Files is not { } patterns)
        {
            throw new InputException(
                $"the recipe takes {_name} from the source '{_spec.Source}' and reads no files, so --data does not apply.");
        }

        if (File.Exists(_path))
        {
            return DataKeys.Given(_spec with { Files = [_path] });
        }

        if (Held().Count == 0)
        {
            throw new InputException($"{_path} does not hold {_name}, whose files look like {string.Join(" or ", patterns)}.");
        }

        var keys = DataKeys.Given(_spec with { Files = _isCatalogued ? Held() : patterns });
        JsonNode?[] paths = [keys["files"], keys["labels"], keys["sleep"]?["hypnograms"]];
        foreach (var path in paths.SelectMany(node => node is JsonArray list ? list.ToArray() : [node]).OfType<JsonValue>())
        {
            path.ReplaceWith(Path.Combine(_path, path.ToString()));
        }

        return keys;
    }

    private List<string> Held() => [.. (_spec.Files ?? []).Where(pattern => LocalCopy.Holds(_path, pattern))];
}
