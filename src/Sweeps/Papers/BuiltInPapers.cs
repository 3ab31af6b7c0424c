using SpdBench.Inputs.Documents;

namespace SpdBench.Sweeps.Papers;

/// <summary>
/// The tables of <c>papers/</c>: each is a CSV file of figures, a JSON file of its source and conditions, and a YAML
/// recipe.
/// </summary>
public static class BuiltInPapers
{
    private static readonly Dictionary<string, Lazy<PaperTable>> Tables = typeof(BuiltInPapers).Assembly.GetManifestResourceNames()
        .Where(name => name.EndsWith(".json", StringComparison.Ordinal))
        .Select(name => Path.GetFileNameWithoutExtension(name))
        .ToDictionary(id => id, id => new Lazy<PaperTable>(() => Load(id)));

    public static IReadOnlyList<string> Ids { get; } = [.. Tables.Keys.Order()];

    public static IEnumerable<PaperTable> All => Ids.Select(id => Tables[id].Value);

    /// <summary>A table's recipe, with the file of folds that its protocol may name put in place.</summary>
    public static MapNode Recipe(string id)
    {
        var recipe = Yaml.Parse(Resource($"{id}.yaml"), $"{id}.yaml").AsMap("a recipe");
        if (recipe["protocol"] is not MapNode protocol || protocol["file"] is not { } file)
        {
            return recipe;
        }

        var folds = Yaml.Parse(Resource(Path.ChangeExtension(file.AsText("file"), "folds")));
        return recipe.With("protocol", protocol.Without("file").With("sets", folds));
    }

    /// <summary>The table without its recipes, which only a planner can read.</summary>
    public static PaperTable? Find(string id) => Tables.GetValueOrDefault(id)?.Value;

    private static PaperTable Load(string id) => Json.Read<PaperTable>(Resource($"{id}.json")) with
    {
        Cells = PaperImport.FromBytes($"{id}.csv", System.Text.Encoding.UTF8.GetBytes(Resource($"{id}.csv"))).Cells,
    };

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(BuiltInPapers).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
