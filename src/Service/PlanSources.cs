using SpdBench.Inputs;
using SpdBench.Storage;
using SpdBench.Storage.Files;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Service;

internal sealed class PlanSources(
    Home home, DatasetStore store, DatasetService datasets, PaperService papers, ClusterView cluster) : IPlanSources
{
    public string CacheFolder => home.Cache;

    public async Task<StoredDataset?> FindDatasetAsync(string hashOrName, CancellationToken cancellation) =>
        await store.FindAsync(hashOrName, cancellation) is not { } found ? null
        : await store.FindStoredAsync(found.Hash, cancellation) is null
            ? throw new InputException($"the data set '{found.Name}' has been deleted from the home's data folder or the file store. "
                + "Add it again.")
        : await OpenAsync(found);

    public async Task<StoredDataset> AddDatasetAsync(string name, Action<Stream> write, CancellationToken cancellation) =>
        await OpenAsync(
            await datasets.RegisterAsync(store.Files.Add(write), new DatasetNaming(name, IfFree: true), cancellation));

    public async Task<IReadOnlyList<string>> DatasetNamesAsync(CancellationToken cancellation) =>
        [.. (await store.ListAsync(new Paging(0, Paging.MaxLimit), cancellation)).Items.Select(dataset => dataset.Name)
            .Distinct()];

    public Task<IReadOnlyList<string>> PaperIdsAsync(CancellationToken cancellation) => papers.IdsAsync(cancellation);

    public async Task<ILookup<string, string>> ProgramsAsync(CancellationToken cancellation) => (await cluster.WorkersAsync()
        ?? [])
        .Where(worker => worker.Alive).SelectMany(worker => worker.Worker.Programs).Concat(cluster.LocalPrograms)
        .Distinct().ToLookup(program => program.Key, program => program.Value);

    private async Task<StoredDataset> OpenAsync(DatasetRecord dataset) =>
        new(dataset.Hash, await store.PathAsync(dataset.Hash), dataset.Summary, dataset.Warnings);
}
