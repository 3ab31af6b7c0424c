using System.Text.Json.Nodes;
using SpdBench.Inputs.Documents;
using SpdBench.Sweeps.Comparisons;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Profiles;

namespace SpdBench.Sweeps.Plans;

/// <summary>What a server needs to know of models and data, behind an interface so that it need not depend on them.</summary>
public interface ISweepPlanner
{
    ModelCatalogue Catalogue { get; }

    /// <summary>The JSON Schema of a sweep file.</summary>
    JsonObject SweepSchema { get; }

    /// <summary>Validates a sweep and expands it. It opens no path or URL that the sweep names.</summary>
    /// <param name="prepared">Data sets that a client loaded and uploaded, by their names in the sweep.</param>
    Task<SweepPlan> PlanAsync(
        Node sweep, IReadOnlyDictionary<string, PreparedDataset> prepared, IPlanSources sources, CancellationToken cancellation);

    /// <summary>Converts an uploaded file of samples to the stored form, and gives the warnings.</summary>
    /// <param name="options">Keys as under <c>datasets[]</c>, such as <c>task</c> and <c>on_invalid</c>.</param>
    Task<IReadOnlyList<string>> ConvertAsync(string path, MapNode options, Stream destination, CancellationToken cancellation);

    /// <summary>Whether a file is already in the stored form.</summary>
    bool IsStoredForm(string path);

    DatasetSummary Describe(string path);

    /// <summary>The ways in which a data set's samples belong together, the coarsest first.</summary>
    IReadOnlyList<SampleClusters> ClustersIn(StoredDataset dataset, string cacheFolder, CancellationToken cancellation);

    /// <summary>
    /// Reads a recipe, which is a sweep file with a few more keys, for a table's figures. It opens no path that the
    /// recipe names.
    /// </summary>
    IReadOnlyList<DatasetRecipe> ReadRecipes(Node recipe, PaperTable table);

    RecipeSource SourceOf(DatasetRecipe recipe);

    /// <summary>The sweep file that runs some of a table's recipes.</summary>
    string WriteReproduction(PaperTable table, ReproductionChoice choice);

    /// <summary>
    /// The data sets of an edited sweep that name the same files, read in the same way, as in the sweep that it was
    /// made from, each with the content that was stored then.
    /// </summary>
    IReadOnlyDictionary<string, PreparedDataset> KeptDatasets(Node edited, Node original, SweepOutline outline);

    /// <summary>Reads a bounded part of the samples, which takes up to some seconds.</summary>
    DatasetProfile Profile(StoredDataset dataset, string cacheFolder, CancellationToken cancellation);
}

/// <summary>What planning may look up on a server.</summary>
public interface IPlanSources
{
    /// <summary>For findings about data sets, which can be made again.</summary>
    string CacheFolder { get; }

    /// <summary>An uploaded data set, by hash or else by name; null when there is none.</summary>
    Task<StoredDataset?> FindDatasetAsync(string hashOrName, CancellationToken cancellation);

    Task<StoredDataset> AddDatasetAsync(string name, Action<Stream> write, CancellationToken cancellation);

    Task<IReadOnlyList<string>> DatasetNamesAsync(CancellationToken cancellation);

    Task<IReadOnlyList<string>> PaperIdsAsync(CancellationToken cancellation);

    /// <summary>The external programs that workers offer: each name with its different digests.</summary>
    Task<ILookup<string, string>> ProgramsAsync(CancellationToken cancellation);
}

public sealed record StoredDataset(string Hash, string Path, DatasetSummary Summary, IReadOnlyList<string> Warnings);
