using System.Text.Json.Nodes;
using SpdBench.Datasets;
using SpdBench.Datasets.Catalogue;
using SpdBench.Datasets.Leaks;
using SpdBench.Datasets.Stored;
using SpdBench.Datasets.Validation;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Configs;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Pipelines;
using SpdBench.Planning.Documents;
using SpdBench.Planning.Expansion;
using SpdBench.Planning.Profiles;
using SpdBench.Planning.Recipes;
using SpdBench.Planning.Searches;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Comparisons;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Plans;
using SpdBench.Sweeps.Profiles;

namespace SpdBench.Planning;

/// <inheritdoc/>
public sealed class SweepPlanner : ISweepPlanner
{
    public ModelCatalogue Catalogue => new(
        [.. StepCatalogue.All.Select(step => new ModelInfo(
            step.Name, step.Summary, step.Version, [.. step.Takes.Select(Json.Word)], step.IsEstimator, step.Schema))],
        Presets.All,
        [.. DatasetCatalogue.Entries.Select(entry => new SourceInfo(entry.Name, entry.Summary, entry.Generated))])
    {
        Layers = [.. LayerCatalogue.All.Select(layer =>
            new LayerEntry(layer.Name, layer.Summary, [.. layer.Takes.Select(Json.Word)], ParameterSet.Schema(layer.Type)))],
    };

    public JsonObject SweepSchema => SchemaWriter.Write();

    public async Task<SweepPlan> PlanAsync(
        Node sweep, IReadOnlyDictionary<string, PreparedDataset> prepared, IPlanSources sources, CancellationToken cancellation)
    {
        var file = SweepFile.Parse(sweep);
        var settings = file.Settings;
        var seeds = file.Settings.Seeds.Values;
        var paper = settings.Paper is null ? null : FindPaper(file.Root["paper"]!, await sources.PaperIdsAsync(cancellation));
        var configs = new ConfigExpansion(file.Configs, await sources.ProgramsAsync(cancellation), cancellation);
        var stored = new Dictionary<DatasetEntry, StoredDataset>();
        foreach (var entry in file.Datasets)
        {
            stored[entry] = await DatasetResolver.ResolveAsync(
                entry, prepared.GetValueOrDefault(entry.Name), sources, cancellation);
        }

        var datasets = new List<DatasetPlan>();
        foreach (var points in file.Tested.GroupBy(entry => entry.Written))
        {
            var data = await CrossDatasets.JoinAsync(points.Key, stored, sources, cancellation);
            datasets.AddRange(points.Select(
                entry => new DatasetPlan(entry, data, settings, configs, sources.CacheFolder, cancellation)));
        }

        // Where every configuration needs calibration, a curve has no point at 0.
        datasets.RemoveAll(dataset => dataset.Jobs.Count == 0);
        var outlines = new List<OutlineDataset>();
        foreach (var dataset in datasets)
        {
            outlines.Add(await StoredLeadFields.RequireAsync(
                dataset.Outline(), sources, file.Root["configs"]!.Place, cancellation));
        }

        var outline = new SweepOutline
        {
            Name = file.Name,
            Paper = paper,
            Margin = settings.Margin,
            Datasets = outlines,
        };
        var searches = new SearchExpansion();
        return new SweepPlan(outline, RunExpansion.Expand(datasets, seeds, searches, file.Root["configs"]!.Place, cancellation))
        {
            Searches = searches.Searches,
            Priority = settings.Priority,
            Needs = RunNeeds.Of(settings, datasets, configs),
        };
    }

    public async Task<IReadOnlyList<string>> ConvertAsync(
        string path, MapNode options, Stream destination, CancellationToken cancellation)
    {
        var dataset = await DatasetLoader.LoadUploadAsync(path, options, cancellation);
        DatasetFile.Write(destination, dataset);
        return dataset.Warnings;
    }

    public bool IsStoredForm(string path) => DatasetFile.Is(path);

    public DatasetSummary Describe(string path)
    {
        using var data = DatasetFile.Open(path);
        var shape = data.Info.Shape;
        var labels = data.Info.Labels;
        return new DatasetSummary(Json.Word(shape.Kind), shape.Dims, labels.Count)
        {
            Classes = (labels.Labels ?? []).CountBy(label => label)
                .OrderBy(count => count.Key)
                .ToDictionary(count => labels.Classes[count.Key], count => count.Value),
            Subjects = labels.Subjects?.Distinct().Count() ?? 0,
            Generated = data.Info.Generated,
            SamplingRate = shape.SamplingRate,
            Channels = shape.Channels,
            Conditioning = Conditioning.Of(data.Samples) is { } numbers ? new(numbers.Min, numbers.Median, numbers.Max) : null,
            Duplicates = data.Info.Copies.Count,
        };
    }

    public IReadOnlyList<SampleClusters> ClustersIn(StoredDataset dataset, string cacheFolder, CancellationToken cancellation)
    {
        using var data = DatasetFile.Open(dataset.Path);
        var audit = new SplitAudit(
            data.Samples, RelatedSamplesCache.Find(cacheFolder, dataset.Hash, data, cancellation), cutFromRecordings: false);
        return [.. audit.Clusters().Select(clusters => new SampleClusters(clusters.Name, clusters.Numbers))];
    }

    public IReadOnlyList<DatasetRecipe> ReadRecipes(Node recipe, PaperTable table) => RecipeReader.Read(recipe, table);

    public RecipeSource SourceOf(DatasetRecipe recipe) => RecipeSources.Of(recipe);

    public string WriteReproduction(PaperTable table, ReproductionChoice choice) => new Reproduction(table)
    {
        Datasets = choice.Datasets,
        Methods = choice.Methods,
        Seeds = choice.Seeds,
        Stored = choice.Stored,
    }.ToYaml();

    public IReadOnlyDictionary<string, PreparedDataset> KeptDatasets(
        Node edited, Node original, SweepOutline outline) =>
        EditedSweep.KeptDatasets(SweepFile.Parse(edited), SweepFile.Parse(original), outline);

    public DatasetProfile Profile(StoredDataset dataset, string cacheFolder, CancellationToken cancellation)
    {
        using var data = DatasetFile.Open(dataset.Path);
        var related = RelatedSamplesCache.Find(cacheFolder, dataset.Hash, data, cancellation);
        return Profiler.Of(data.Samples, related, cancellation);
    }

    private static string FindPaper(Node name, IReadOnlyList<string> ids)
    {
        var text = name.AsText("paper").Trim();
        return ids.Contains(text) ? text : ids.FirstOrDefault(id => id.Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? throw name.Error(Names.Unknown("paper", text, ids));
    }
}
