using Microsoft.EntityFrameworkCore;
using SpdBench.Harness;
using SpdBench.Inputs;
using SpdBench.Storage.Files;
using SpdBench.Storage.Model;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Plans;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Storage.Tests;

public sealed class SqliteStoreTests() : StoreTests(null);

public sealed class PostgresStoreTests(Postgres server) : StoreTests(server)
{
    [Fact]
    public async Task A_server_with_an_empty_home_gets_data_from_the_database()
    {
        var bytes = new byte[2 * ChunkEntity.MaxBytes];
        new Random(1).NextBytes(bytes);
        var hash = Home.Data.Add(file => file.Write(bytes));
        await Get<DatasetStore>().RegisterAsync(hash, "data", new DatasetSummary("vectors", [1], 1), [], takeOver: true, default);

        File.Delete(Home.Data.PathOf(hash));
        Assert.Equal(bytes, await File.ReadAllBytesAsync(await Get<DatasetStore>().PathAsync(hash)));
    }
}

public abstract class StoreTests(Postgres server) : StoreTest(server)
{
    private readonly Postgres _server = server;

    [Fact]
    public async Task Servers_that_start_together_on_an_empty_database_all_succeed_and_match_the_model()
    {
        var home = new Home(Path.Combine(Home.Folder, "fresh"));
        var connection = _server is null ? null : await _server.NewDatabaseAsync();
        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(async () =>
        {
            using var database = home.OpenDatabase(connection);
            await database.MigrateAsync();
            await using var db = database.Open();
            Assert.Empty(await db.Database.GetPendingMigrationsAsync());
            Assert.False(db.Database.HasPendingModelChanges());
        })));
    }

    [Fact]
    public async Task A_database_of_a_newer_release_is_refused()
    {
        await using var db = Database.Open();
        await db.Database.ExecuteSqlAsync($"""INSERT INTO "__EFMigrationsHistory" VALUES ('29990101000000_Future', '99')""");
        Assert.Contains("newer SpdBench", (await Assert.ThrowsAsync<InputException>(() => Database.MigrateAsync())).Message);
    }

    [Fact]
    public async Task Runs_are_filtered_sorted_and_paged_with_missing_values_last()
    {
        var sweep = await SubmitAsync(Plan("a%", "b", "c", "d"));
        foreach (var (id, accuracy) in new[] { ("b", 0.9), ("c", 0.2), ("d", 0.5) })
        {
            await EndAsync(Success(id, (await ClaimAsync(id, sweep)).Attempt, accuracy));
        }

        async Task<string> ListAsync(RunFilter filter, int offset = 0, int limit = 10) =>
            string.Join(" ", (await Get<RunQueries>().ListAsync(filter, new Paging(offset, limit), default)).Items.Select(item => item.Run.Id));
        Assert.Equal("c d b a%", await ListAsync(new(Order: RunOrder.Score)));
        Assert.Equal("b d c a%", await ListAsync(new(Order: RunOrder.Score, Descending: true)));
        Assert.Equal("c d", await ListAsync(new(sweep, State: RunState.Succeeded), offset: 1, limit: 2));
        Assert.Equal("a%", await ListAsync(new(Search: "%")));
        Assert.Equal("b", await ListAsync(new(Search: "CONFIG B")));
    }

    [Fact]
    public async Task Only_an_upload_takes_a_name_from_other_data()
    {
        var datasets = Get<DatasetStore>();
        async Task<DatasetRecord> AddAsync(byte content, bool takeOver)
        {
            Time.Advance(TimeSpan.FromSeconds(1));
            return await datasets.RegisterAsync(Home.Data.Add(file => file.WriteByte(content)), "mine", new DatasetSummary("vectors", [1], 1), [], takeOver, default);
        }

        var (uploaded, brought) = (await AddAsync(1, takeOver: true), await AddAsync(2, takeOver: false));
        Assert.Equal((uploaded.Hash, $"mine {brought.Hash[..8]}"), ((await datasets.FindAsync("mine", default)).Hash, brought.Name));
        Assert.Equal((await AddAsync(3, takeOver: true)).Hash, (await datasets.FindAsync("mine", default)).Hash);
    }

    [Fact]
    public async Task A_token_is_stored_hashed_and_stops_working_when_revoked()
    {
        var tokens = Get<TokenStore>();
        var created = await tokens.CreateAsync("laptop", Role.Submit);
        Assert.Equal(Role.Submit, (await tokens.AuthenticateAsync(created.Secret)).Role);

        await using var db = Database.Open();
        var stored = await db.Tokens.SingleAsync();
        Assert.DoesNotContain(created.Secret[4..], Json.Write(stored));
        Assert.Null(await tokens.AuthenticateAsync(stored.Hash));
        await tokens.RevokeAsync(created.Token.Id);
        Assert.Null(await tokens.AuthenticateAsync(created.Secret));
    }
}
