using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using SpdBench.Harness;
using SpdBench.Storage.Files;
using SpdBench.Storage.Ledger;
using SpdBench.Storage.Model;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Plans;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Scheduling;

[assembly: AssemblyFixture(typeof(Postgres))]

namespace SpdBench.Storage.Tests;

/// <summary>An empty, migrated database for each test: SQLite without a server, PostgreSQL with one.</summary>
public abstract class StoreTest(Postgres server) : IAsyncLifetime
{
    private static readonly PlannedJob Job = PlannedJob.Of(new JobSpec(new string('a', 64), [], [new StepSpec("dummy", 1, [])]));

    private readonly TempFolder _folder = new();
    private ServiceProvider _services;

    protected FakeTimeProvider Time { get; } = new(new DateTimeOffset(2030, 1, 1, 0, 0, 0, TimeSpan.Zero));

    protected Home Home => new(_folder.Path);

    protected string Connection { get; private set; }

    protected Database Database => Get<Database>();

    public async ValueTask InitializeAsync()
    {
        Connection = server is null ? null : await server.NewDatabaseAsync();
        _services = new ServiceCollection().AddSingleton<TimeProvider>(Time).AddMetrics().AddStorage(Home, Home.OpenDatabase(Connection)).BuildServiceProvider();
        await Database.MigrateAsync();
    }

    public async ValueTask DisposeAsync()
    {
        Database.Dispose();
        await _services.DisposeAsync();
        _folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static SweepPlan Plan(params string[] runIds) => new(
        new SweepOutline { Name = "test", Datasets = [] },
        [.. runIds.Select((id, index) => new PlannedRun(id, Job, "data", $"Config {id}", "accuracy", index))]);

    protected static string[] Ids(string prefix, int count) => [.. Enumerable.Range(0, count).Select(index => $"{prefix}{index}")];

    protected static Outcome Success(string runId, int attempt, double accuracy = 0.5, double seconds = 10) => new(runId, attempt, Ending.Succeeded)
    {
        Result = new RunResult(new Dictionary<string, double> { ["accuracy"] = accuracy }, seconds, null, []),
        Detail = PackedDetail.Pack(new RunDetail { Log = [$"attempt {attempt}"] }),
    };

    protected T Get<T>() => _services.GetRequiredService<T>();

    protected async Task<string> SubmitAsync(SweepPlan plan, bool resume = false)
    {
        Time.Advance(TimeSpan.FromMilliseconds(1));
        return (await Get<SweepIntake>().SubmitAsync(new Submission(plan, "source", Resume: resume))).Id;
    }

    protected Task<SweepEntity> SweepAsync(string id) => Get<SweepQueries>().FindAsync(id, default);

    protected async Task<List<RunRow>> RunsAsync(string sweep) =>
        [.. (await Get<RunQueries>().ListAsync(new RunFilter(sweep), new Paging(0, 1000), default)).Items.Select(listing => listing.Run)];

    protected Task<RunRecord> RunAsync(string id) => Get<RunDetailQueries>().FindAsync(id, default);

    protected async Task<ClaimedRun> ClaimAsync(string runId, string sweep) => (await Get<RunLedger>().ExchangeAsync([], [new Claim(runId, sweep, "worker", "worker")]))[0];

    /// <summary>Stores a file, to which nothing refers yet, and gives its hash.</summary>
    protected async Task<string> StoreAsync(byte[] content)
    {
        var outside = new ContentFolder(Path.Combine(Home.Folder, "outside"));
        var hash = outside.Add(file => file.Write(content));
        await Get<StoredFiles>().AddAsync(hash, outside.PathOf(hash), mayMove: true, default);
        return hash;
    }

    protected async Task<byte[]> ReadAsync(string hash)
    {
        using var content = new MemoryStream();
        await Get<StoredFiles>().CopyAsync(hash, content, default);
        return content.ToArray();
    }

    protected async Task<string> CheckpointAsync(string runId, int attempt, byte state)
    {
        var hash = await StoreAsync([state]);
        Assert.True(await Get<CheckpointStore>().CommitAsync(runId, attempt, hash));
        return hash;
    }

    protected Task EndAsync(params Outcome[] outcomes) => Get<RunLedger>().ExchangeAsync(outcomes, []);

    protected Task ApplyAsync(string sweep, SweepAction action) => Get<SweepControl>().ApplyAsync(sweep, action);
}
