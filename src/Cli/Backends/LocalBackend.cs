using SpdBench.Inputs.Documents;
using SpdBench.Planning;
using SpdBench.Service;
using SpdBench.Storage;
using SpdBench.Storage.Files;
using SpdBench.Storage.Housekeeping;
using SpdBench.Storage.Ledger;
using SpdBench.Storage.Model;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps.Comparisons;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Cli.Backends;

/// <summary>The services that a server has, in this process.</summary>
internal sealed class LocalBackend(Home home, Database database, CancellationToken cancellation) : IBackend
{
    private readonly ServiceProvider _services = new ServiceCollection().AddStorage(home, database)
        .AddBenchmarks(new SweepPlanner())
        .BuildServiceProvider();

    public Database Database => database;

    public static async Task<LocalBackend> OpenAsync(Home home, string? connection, CancellationToken cancellation)
    {
        var backend = new LocalBackend(home, home.OpenDatabase(connection), cancellation);
        await backend.Database.MigrateAsync(cancellation);
        return backend;
    }

    public T Get<T>()
        where T : notnull => _services.GetRequiredService<T>();

    public Task<DatasetRecord> AddDatasetAsync(string hash, DatasetNaming naming) =>
        Get<DatasetService>().RegisterAsync(hash, naming, cancellation);

    public async Task<IReadOnlyList<DatasetRecord>> DatasetsAsync() =>
        (await Get<DatasetService>().ListAsync(new Paging(0, Paging.MaxLimit), cancellation)).Items;

    public Task<SweepPreview> ValidateAsync(SweepRequest request) => Get<SweepService>().ValidateAsync(request, cancellation);

    public async Task<SweepStatus> SubmitAsync(
        SweepRequest request,
        string? idempotencyKey) => (await Get<SweepService>().SubmitAsync(request, idempotencyKey, null, cancellation)).Status;

    public Task<SweepStatus> StatusAsync(string id) => Get<SweepService>().StatusAsync(id, cancellation);

    public async Task<IReadOnlyList<SweepStatus>> SweepsAsync(int limit) =>
        (await Get<SweepService>().ListAsync(new Paging(0, limit), cancellation: cancellation)).Items;

    public Task<SweepStatus> ApplyAsync(string id, SweepAction action) =>
        Get<SweepService>().ApplyAsync(id, action, cancellation);

    public Task<SweepReport> ReportAsync(string id) => Get<ReportService>().ReportAsync(id, cancellation);

    public async Task<byte[]> ExportAsync(string id, string format, string? plot) =>
        (await Get<ReportService>().ExportAsync(id, format, plot, cancellation)).Bytes;

    public Task<ComparisonReport> CompareAsync(IReadOnlyList<string> sweepIds, string? metric, IReadOnlyList<string> configs) =>
        Get<ComparisonService>().CompareAsync(sweepIds, metric, configs, cancellation);

    public async Task<IReadOnlyList<WorkerStatus>> WorkersAsync() => await Get<ClusterView>().WorkersAsync() ?? [];

    public Task<IReadOnlyList<PaperTable>> PapersAsync() => Get<PaperService>().ListAsync(cancellation);

    public Task<PaperTable> AddPaperAsync(string fileName, byte[] content, PaperImportOptions options, bool replace) =>
        Get<PaperService>().AddAsync(PaperImport.FromBytes(fileName, content, options), replace, cancellation);

    public Task<PaperTable> AttachRecipeAsync(string id, string recipe, bool replace) =>
        Get<PaperService>().AttachRecipeAsync(id, Yaml.Parse(recipe, "the recipe"), replace, cancellation);

    public Task<IReadOnlyList<TokenRecord>> TokensAsync() => Get<TokenStore>().ListAsync(cancellation);

    public Task<NewToken> CreateTokenAsync(string name, Role role) => Get<TokenStore>().CreateAsync(name, role, cancellation);

    public async Task RevokeTokenAsync(string id)
    {
        if (!await Get<TokenStore>().RevokeAsync(id, cancellation))
        {
            throw NotFoundException.Of("token", id);
        }
    }

    public Task<Deletion> DeleteAsync(Deletable kind, string id, bool dryRun) =>
        Get<HousekeepingService>().DeleteAsync(kind, id, dryRun, cancellation);

    public Task<Garbage> CollectGarbageAsync(bool dryRun) => Get<GarbageCollector>().CollectAsync(dryRun, cancellation);

    public Task<Space> SpaceAsync() => Get<SpaceQueries>().MeasureAsync(cancellation);

    public Task<Move> MoveFilesAsync() => Get<FileMover>().MoveAsync(cancellation);

    public Task<FileCheck> CheckFilesAsync(bool redo) => Get<LostFiles>().CheckAsync(redo, cancellation);

    public void Dispose()
    {
        _services.Dispose();
        database.Dispose();
    }
}
