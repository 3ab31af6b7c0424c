using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using SpdBench.Storage.Files;
using SpdBench.Storage.Housekeeping;
using SpdBench.Storage.Ledger;
using SpdBench.Storage.Queries;
using SpdBench.Storage.Searches;

namespace SpdBench.Storage;

public static class StorageServices
{
    public static IServiceCollection AddStorage(this IServiceCollection services, Home home, Database database)
    {
        services.TryAddSingleton(TimeProvider.System);
        return services.AddLogging().AddSingleton(home).AddSingleton(home.Data).AddSingleton(database)
            .AddSingleton<RunLedger>().AddSingleton<SweepIntake>().AddSingleton<SweepControl>()
            .AddSingleton<StoreChoice>().AddSingleton<StoredFiles>().AddSingleton<IncomingFiles>()
            .AddSingleton<CheckpointStore>().AddSingleton<KeyStore>()
            .AddSingleton<FileCollector>().AddSingleton<GarbageCollector>().AddSingleton<Deletions>()
            .AddSingleton<FileMover>().AddSingleton<SpaceQueries>().AddSingleton<LostFiles>()
            .AddSingleton<DatasetStore>().AddSingleton<TokenStore>().AddSingleton<PaperStore>()
            .AddSingleton<SearchLedger>().AddSingleton<SearchQueries>()
            .AddSingleton<SweepQueries>().AddSingleton<RunQueries>().AddSingleton<RunDetailQueries>();
    }
}
