using SpdBench.Datasets;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Stored;
using SpdBench.Inputs.Documents;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Planning.Tests;

/// <summary>Plans sweeps over a temporary folder of data.</summary>
internal sealed class Planner : IPlanSources, IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Dictionary<string, StoredDataset> _stored = [];

    public (string Name, string Digest)[] Programs { get; set; } = [];

    public string CacheFolder => Path.Combine(_folder.Path, "cache");

    public static PaperTable BuiltIn(string id) => WithRecipe(BuiltInPapers.Find(id), BuiltInPapers.Recipe(id));

    public static PaperTable WithRecipe(PaperTable table, Node recipe) => table with { Recipes = new SweepPlanner().ReadRecipes(recipe, table) };

    /// <param name="data">What the files of the sweep's data sets hold, by their names.</param>
    public async Task<SweepPlan> PlanAsync(string sweep, params (string Name, SampleSet Samples)[] data)
    {
        var prepared = new Dictionary<string, PreparedDataset>();
        foreach (var (name, samples) in data)
        {
            prepared[name] = new((await AddDatasetAsync(name, file => DatasetFile.Write(file, new Dataset(samples)), default)).Hash, []);
        }

        return await new SweepPlanner().PlanAsync(Yaml.Parse(sweep, "sweep.yaml"), prepared, this, default);
    }

    public Task<StoredDataset> FindDatasetAsync(string hashOrName, CancellationToken cancellation) => Task.FromResult(_stored.GetValueOrDefault(hashOrName));

    public Task<StoredDataset> AddDatasetAsync(string name, Action<Stream> write, CancellationToken cancellation)
    {
        var files = new ContentFolder(_folder.Path);
        var hash = files.Add(write);
        return Task.FromResult(_stored[hash] = new StoredDataset(hash, files.PathOf(hash), new SweepPlanner().Describe(files.PathOf(hash)), []));
    }

    public Task<IReadOnlyList<string>> DatasetNamesAsync(CancellationToken cancellation) => Task.FromResult<IReadOnlyList<string>>([]);

    public Task<IReadOnlyList<string>> PaperIdsAsync(CancellationToken cancellation) => Task.FromResult(BuiltInPapers.Ids);

    public Task<ILookup<string, string>> ProgramsAsync(CancellationToken cancellation) => Task.FromResult(Programs.ToLookup(program => program.Name, program => program.Digest));

    public void Dispose() => _folder.Dispose();
}
