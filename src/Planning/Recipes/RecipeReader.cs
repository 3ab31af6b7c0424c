using SpdBench.Datasets.Catalogue;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Configs;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Sleep;
using SpdBench.Planning.Documents;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Papers;

namespace SpdBench.Planning.Recipes;

/// <summary>
/// Reads a recipe: a sweep file that may also have <c>minor</c> and <c>scoring</c>, in each data set <c>expect</c>
/// and <c>scoring</c>, and in each configuration <c>assumed</c>.
/// </summary>
internal sealed class RecipeReader
{
    private const int MaxMethods = 1000;
    private const int MaxSeeds = 1000;
    private const int MaxAssumption = 500;

    private readonly MapNode _root;
    private readonly PaperTable _table;
    private readonly SweepFile _file;
    private readonly List<MapNode> _datasets;
    private readonly List<MapNode> _configs;

    private RecipeReader(MapNode root, PaperTable table)
    {
        _root = root;
        _table = table;
        _datasets = [.. (root["datasets"]?.AsList() ?? []).Select(node => node.AsMap("each item of 'datasets'"))];
        var plain = new ListNode(_datasets.ConvertAll(dataset => dataset.Without("expect", "scoring")), root["datasets"]?.Place);
        _configs = [.. (root["configs"]?.AsList() ?? []).Select(node => node.AsMap("each item of 'configs'"))];
        var plainConfigs = new ListNode(_configs.ConvertAll(config => config.Without("assumed")), root["configs"]?.Place);
        _file = SweepFile.Parse(root.Without("minor", "scoring").With("datasets", plain).With("configs", plainConfigs));
        SweepLimits.Check(
            _file.Configs.Sum(config => config.Grid.Size * config.Datasets.Count),
            MaxMethods,
            "configurations in a recipe",
            root["configs"]!.Place);
        SweepLimits.Check(_file.Settings.Seeds.Values.Count, MaxSeeds, "seeds in a recipe", root["seeds"]?.Place);
    }

    /// <exception cref="InputException">
    /// It is not a valid sweep, or names a data set or method that the table has no figure for.
    /// </exception>
    public static List<DatasetRecipe> Read(Node document, PaperTable table)
    {
        var reader = new RecipeReader(document.AsMap("a recipe"), table);
        List<DatasetRecipe> recipes = [.. reader._file.Datasets.Zip(reader._datasets, reader.Dataset)];
        reader.CheckMinor(recipes);
        return recipes;
    }

    private IReadOnlyList<Node> Minor => _root["minor"]?.AsList() ?? [];

    private DatasetRecipe Dataset(DatasetEntry entry, MapNode node)
    {
        var cells = _table.Cells.Where(cell => PaperTable.Key(cell.Dataset) == PaperTable.Key(entry.Name)).ToList();
        if (cells.Count == 0)
        {
            throw node.Error(
                Names.Unknown($"data set of {_table.Id}", entry.Name, _table.Cells.Select(cell => cell.Dataset).Distinct()));
        }

        if (entry.Protocol?.File is not null)
        {
            throw entry.ProtocolNode!.Error(
                "the protocol names a file, which a server never opens. Attach the recipe with the spdbench command, or write the folds under 'sets'.");
        }

        var expect = ParameterSet.Bind<ExpectKeys>(node["expect"] ?? MapNode.Empty, "expect").ToDescription();
        List<string> metrics = [.. entry.Metrics.Select(KnownMetric).Union(cells.Select(cell => cell.Metric))];
        var printed = metrics.First(metric => cells.Exists(cell => cell.Metric == metric));
        var scoring = node["scoring"] ?? _root["scoring"];
        return new()
        {
            Dataset = cells[0].Dataset,
            Data = DataKeys.Given(entry.Spec),
            Preparation = DataKeys.Preparation(entry.Spec),
            Expect = expect,
            Protocol = entry.Protocol is null ? null : ParameterSet.ToJson(entry.Protocol),
            Metrics = metrics,
            Seeds = _file.Settings.Seeds.Values,
            Scoring = scoring is null
                ? null
                : InputException.At(scoring.Place, () => ParameterSet.Bind<ScoringKeys>(scoring, "scoring").ToScoring(printed)),
            Methods = Methods(entry, expect, cells),
        };
    }

    private static string KnownMetric(Node name) => name.AsText("a metric") is var metric && ScoreMetric.IsKnown(metric)
        ? metric
        : throw name.Error(Names.Unknown("metric", metric, [.. ScoreMetric.Classification, .. ScoreMetric.Regression]));

    private List<MethodRecipe> Methods(DatasetEntry dataset, DataDescription expect, List<PaperCell> cells)
    {
        var methods = new List<MethodRecipe>();
        foreach (var (entry, node) in _file.Configs.Zip(_configs).Where(config => config.First.Datasets.Contains(dataset)))
        {
            if (entry.Search is not null)
            {
                throw entry.Node["search"]!.Error("a recipe cannot have a 'search'. Give the paper's values, or its 'tune'.");
            }

            var assumed = node["assumed"] is { } words ? Assumption(words) : null;
            var models = Models(entry, dataset, expect);
            foreach (var (model, point) in models.SelectMany(model => entry.Grid.Points.Select(point => (model, point))))
            {
                var name = entry.NameOf(model, point, amongSeveral: models.Count > 1);
                var cell = cells.Find(cell => PaperTable.Key(cell.Config) == PaperTable.Key(name))
                    ?? throw entry.Node.Error(Names.Unknown(
                        $"method of {_table.Id} on {dataset.Name}", name, cells.Select(cell => cell.Config).Distinct()));
                if (methods.Exists(method => method.Name == cell.Config))
                {
                    throw entry.Node.Error($"two configurations are named '{name}'. Give each a name of its own.");
                }

                methods.Add(Method(cell.Config, model.Pipeline.With(point), model) with { Assumed = assumed });
            }
        }

        return methods;
    }

    private static string Assumption(Node words) =>
        words.AsText("assumed").Trim() is { Length: > 0 and <= MaxAssumption } text && !bool.TryParse(text, out _)
            ? text
            : throw words.Error(
                $"'assumed' says in up to {MaxAssumption} characters what the paper leaves open, as in assumed: a learning rate of 1e-3.");

    private MethodRecipe Method(string name, PipelineSpec pipeline, ModelConfig model)
    {
        var minor = Minor.Select(key => key.AsText("each item of 'minor'").Trim()).Where(key => pipeline.Has(key.Split('.')[0]));
        var unused = pipeline.Steps.SelectMany(
            step => step.Build().UnusedParameters.Select(parameter => $"{step.Name}.{parameter}"));
        return new(
            name, Json.Read<List<StepSpec>>(pipeline.ToJson().ToJsonString()), model.Tune?.ToJson(), [.. minor], [.. unused]);
    }

    /// <summary>A recipe is read without its data, so presets that fit themselves to the data go by the description.</summary>
    private static IReadOnlyList<ModelConfig> Models(ConfigEntry entry, DatasetEntry dataset, DataDescription expect)
    {
        var fitsItself = entry.Node["preset"]?.AsList().Any(
            name => !SpdTransNetPresets.IsMeant(name)) == true;
        if (fitsItself && expect is not { Shape: [_, _], Classes: not null })
        {
            throw entry.Node.Error(
                "this preset depends on the data's size. Give 'shape' and 'classes' under the data set's 'expect'.");
        }

        var completed = LocalCopy.Completed(dataset.Spec);
        var shape = expect.Shape switch
        {
            [var rows, var columns] when rows != columns => DataShape.Signals(rows, columns, completed.Resample ?? completed.SamplingRate),
            [var n, _] => DataShape.Matrices(n),
            _ => DataShape.Vectors(1),
        };
        var labels = new SampleLabels(expect.Samples
            ?? 1)
        { Classes = [.. Enumerable.Range(0, expect.Classes ?? 2).Select(label => $"{label}")] };
        return ModelConfig.Resolve(entry.Node, dataset.Defaults, shape, labels);
    }

    private void CheckMinor(List<DatasetRecipe> recipes)
    {
        var steps = recipes.SelectMany(recipe => recipe.Methods)
            .SelectMany(method => method.Pipeline)
            .Select(step => StepCatalogue.Get(step.Name))
            .Distinct();
        List<string> known = [.. steps.SelectMany(
            step => ParameterSet.Keys(step.Type).Select(parameter => $"{step.Name}.{parameter}"))];
        if (Minor.FirstOrDefault(
            key => !known.Contains(key.AsText("each item of 'minor'").Trim(), StringComparer.OrdinalIgnoreCase)) is { } unknown)
        {
            throw unknown.Error(Names.Unknown("step.parameter under 'minor'", unknown.AsText("each item of 'minor'"), known));
        }
    }
}
