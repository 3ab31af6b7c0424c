using System.Security.Cryptography;
using Amazon.S3;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.Extensions.Logging.Abstractions;
using SpdBench.Contracts.Transfer;
using SpdBench.Harness;
using SpdBench.Inputs;
using SpdBench.Silo.Transfer;
using SpdBench.Storage.Files;
using SpdBench.Storage.Files.Stores;
using SpdBench.Storage.Housekeeping;
using SpdBench.Storage.Model;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Storage.Tests;

public sealed class SqliteFileStoreTests() : FileStoreTests(null)
{
    [Fact]
    public void An_endpoint_from_the_environment_holds_beside_a_region()
    {
        (string Name, string Value)[] variables =
            [("AWS_ENDPOINT_URL_S3", "http://127.0.0.1:9"), ("AWS_REGION", "eu-west-3")];
        Array.ForEach(variables, variable => Environment.SetEnvironmentVariable(variable.Name, variable.Value));
        try
        {
            using var client = new AmazonS3Client("key", "secret", S3Store.Configure(new()));
            var endpoint = client.DetermineServiceOperationEndpoint(
                new Amazon.S3.Model.GetObjectRequest { BucketName = "bucket", Key = "a" });
            Assert.StartsWith("http://127.0.0.1:9/bucket", endpoint.URL);
            Assert.Equal("eu-west-3", client.Config.AuthenticationRegion);
        }
        finally
        {
            Array.ForEach(variables, variable => Environment.SetEnvironmentVariable(variable.Name, null));
        }
    }

    [Fact]
    public async Task S3_keeps_files_and_its_absence_is_not_taken_for_a_missing_file()
    {
        Assert.SkipUnless(LocalS3.IsInstalled, LocalS3.Missing);
        using var s3 = new LocalS3(checksSignatures: false);
        await s3.StartAsync();
        var config = S3Store.Configure(new() { ServiceURL = s3.Url, AuthenticationRegion = "us-east-1" });
        using var store = new S3Store(
            $"s3://{LocalS3.Bucket}/a/b/", () => new AmazonS3Client(LocalS3.Key, LocalS3.Key, config));
        await Get<StoreChoice>().ChooseAsync(store, isNew: false, default);

        // Large enough to go in parts, and a whole number of reads long.
        var content = Noise(20 << 20);
        var hash = await StoreAsync(content);
        Assert.Equal(content, await ReadAsync(hash));
        Assert.Equal([hash, StoreMark.OwnerName], (await store.ListAsync(default)).Select(file => file.Name).Order());

        s3.Kill();
        await Assert.ThrowsAsync<IOException>(() => ReadAsync(hash));
        await s3.StartAsync();
        Time.Advance(TimeSpan.FromHours(1));
        Assert.Equal(new(1, content.Length), await Get<FileCollector>().CollectAsync(default));
        await Assert.ThrowsAsync<FileNotFoundException>(() => ReadAsync(hash));
    }
}

public sealed class PostgresFileStoreTests(Postgres server) : FileStoreTests(server);

public abstract class FileStoreTests(Postgres server) : StoreTest(server)
{
    private string Shared => Path.Combine(Home.Folder, "shared");

    [Theory]
    [InlineData(1)]
    [InlineData(ChunkEntity.MaxBytes)]
    [InlineData((2 * ChunkEntity.MaxBytes) + 5)]
    public async Task Any_part_of_a_file_reads_back(int length)
    {
        var content = Noise(length);
        var hash = await StoreAsync(content);
        var random = new Random(length);
        foreach (var offset in Enumerable.Range(0, 8).Select(_ => random.Next(length)).Append(length))
        {
            var buffer = new byte[random.Next(1, 2 * length)];
            var count = await Get<StoredFiles>().ReadAsync(hash, offset, buffer, default);
            Assert.True(content.AsSpan(offset, Math.Min(buffer.Length, length - offset)).SequenceEqual(buffer.AsSpan(0, count.Value)));
        }
    }

    [Fact]
    public async Task An_upload_goes_on_where_it_broke_off_and_a_wrong_byte_stores_nothing()
    {
        using var files = new FileServer(Get<StoredFiles>(), Get<StoreChoice>(), Get<IncomingFiles>(), TimeProvider.System, NullLogger<FileServer>.Instance);
        byte[] content = [1, 2, 3, 4];
        var upload = new Upload("sender", Convert.ToHexStringLower(SHA256.HashData(content)), 4);
        async Task<UploadState> FinishAsync(byte[] rest)
        {
            var state = await files.WriteAsync(upload, 2, rest, default);
            while (!state.IsStored)
            {
                state = await files.WriteAsync(upload, 4, default, default);
            }

            return state;
        }

        await files.WriteAsync(upload with { Hash = new string('0', 64) }, 0, content.AsMemory(0, 3), default);
        await files.WriteAsync(upload, 0, content.AsMemory(0, 2), default);
        Assert.Single(Directory.GetFiles(Get<IncomingFiles>().Folder));
        Assert.Contains("SHA-256", (await Assert.ThrowsAsync<IOException>(() => FinishAsync([3, 5]))).Message);
        await Assert.ThrowsAsync<FileNotFoundException>(() => ReadAsync(upload.Hash));

        await files.WriteAsync(upload, 0, content.AsMemory(0, 2), default);
        Assert.Equal(new(2, false), await files.WriteAsync(upload, 0, content.AsMemory(0, 2), default));
        Assert.Equal(new(4, true), await FinishAsync([3, 4]));
        Assert.Equal(content, await ReadAsync(upload.Hash));
        Assert.Empty(Directory.GetFiles(Get<IncomingFiles>().Folder));
    }

    [Fact]
    public async Task A_checkpoint_is_taken_only_from_the_lease_holder_and_goes_with_the_result()
    {
        var sweep = await SubmitAsync(Plan("a"));
        await ClaimAsync("a", sweep);
        await CheckpointAsync("a", 1, state: 1);
        var second = await CheckpointAsync("a", 1, state: 2);
        await EndAsync(new Outcome("a", 1, Ending.Lost));
        Assert.Equal(second, (await ClaimAsync("a", sweep)).Checkpoint);
        Assert.False(await Get<CheckpointStore>().CommitAsync("a", 1, await StoreAsync([3])));
        await Assert.ThrowsAsync<IOException>(() => Get<CheckpointStore>().CommitAsync("a", 2, new string('0', 64)));

        Assert.Equal(new(2, 2), await Get<FileCollector>().CollectAsync(default));
        Assert.Equal([2], await ReadAsync(second));
        await EndAsync(Success("a", 2));
        Assert.True(Get<FileCollector>().IsBehind);
        await Get<FileCollector>().CollectAsync(default);
        await Assert.ThrowsAsync<FileNotFoundException>(() => ReadAsync(second));
    }

    [Fact]
    public async Task A_new_file_waits_for_its_reference_and_a_result_whose_file_is_gone_is_asked_for_again()
    {
        await ClaimAsync("a", await SubmitAsync(Plan("a")));
        var detail = Success("a", 1).Detail;
        var outcome = Success("a", 1) with { Detail = null, DetailFile = await StoreAsync(detail) };
        Assert.Equal(Amount.None, await Get<FileCollector>().CollectAsync(default));

        Time.Advance(TimeSpan.FromHours(1));
        Assert.Equal(1, (await Get<FileCollector>().CollectAsync(default)).Count);
        await Assert.ThrowsAsync<IOException>(() => EndAsync(outcome));

        await StoreAsync(detail);
        await EndAsync(outcome);
        Assert.Equal(Amount.None, await Get<FileCollector>().CollectAsync(default));
        Assert.Equal(["attempt 1"], (await RunAsync("a")).Detail.Log);
    }

    [Fact]
    public async Task A_store_belongs_to_one_database_and_a_database_has_one_store()
    {
        await Get<StoreChoice>().ChooseAsync(Shared);
        var hash = await StoreAsync([1]);
        using var otherServer = new StoreChoice(Database, Home);
        Assert.Equal(Shared, await otherServer.LocationAsync());
        Assert.Contains("not that store", (await Assert.ThrowsAsync<InputException>(() => otherServer.ChooseAsync(Shared + "2"))).Message);

        var otherHome = new Home(Path.Combine(Home.Folder, "other"));
        using var otherDatabase = otherHome.OpenDatabase();
        await otherDatabase.MigrateAsync();
        using var stranger = new StoreChoice(otherDatabase, otherHome);
        Assert.Contains(
            "another database", (await Assert.ThrowsAsync<InputException>(() => stranger.ChooseAsync(Shared))).Message);

        // As after a restore: the same rows in another database.
        await using var db = Database.Open();
        var settings = await db.Settings.ToListAsync();
        await otherDatabase.WriteAsync(async copy =>
        {
            await copy.Settings.ExecuteDeleteAsync();
            copy.AddRange(settings);
            return true;
        });
        Assert.Contains("moved or restored", (await Assert.ThrowsAsync<IOException>(() => stranger.VerifyAsync())).Message);

        // A folder that is not mounted is an outage; one that has moved can be named again.
        Directory.Move(Shared, Shared + "2");
        await Assert.ThrowsAsync<IOException>(() => ReadAsync(hash));
        await Assert.ThrowsAsync<IOException>(() => StoreAsync([2]));
        await Get<StoreChoice>().ChooseAsync(Shared + "2");
        Assert.Equal([1], await ReadAsync(hash));
    }

    [Fact]
    public async Task What_an_earlier_release_kept_in_the_database_stays_readable_and_can_be_moved()
    {
        var sweep = await SubmitAsync(Plan("a", "b"));
        var log = Convert.ToBase64String(Noise(2 * PackedDetail.MaxInlineBytes));
        await ClaimAsync("b", sweep);
        await EndAsync(Success("b", 1) with { Detail = PackedDetail.Pack(new RunDetail { Log = [log] }) });
        var state = Noise(ChunkEntity.MaxBytes + 9);
        var hash = Convert.ToHexStringLower(SHA256.HashData(state));
        await using var db = Database.Open();
        await db.GetService<IMigrator>().MigrateAsync(db.Database.GetMigrations().TakeWhile(name => !name.EndsWith("_FileStore", StringComparison.Ordinal)).Last());
        foreach (var (index, piece) in state.Chunk(ChunkEntity.MaxBytes).Index())
        {
            await db.Database.ExecuteSqlAsync($"INSERT INTO chunks VALUES ('a', {hash}, {index}, {piece})");
        }

        await db.Database.ExecuteSqlAsync($"INSERT INTO chunks VALUES ('a', {new string('0', 64)}, 0, {new byte[7]})");
        await db.Database.ExecuteSqlAsync($"UPDATE runs SET checkpoint = {hash} WHERE id = 'a'");
        await Database.MigrateAsync();

        Assert.Equal(new(1, 7), (await Get<GarbageCollector>().CollectAsync(dryRun: false)).Files);
        Assert.Equal(state, await ReadAsync(hash));
        await Assert.ThrowsAsync<InputException>(() => Get<FileMover>().MoveAsync());
        await Get<StoreChoice>().ChooseAsync(Shared);
        Assert.Equal(2, (await Get<FileMover>().MoveAsync()).Files.Count);

        Assert.Empty(db.Chunks);
        Assert.Empty(db.RunDetails.Single().Packed);
        Assert.Equal(state, await File.ReadAllBytesAsync(Path.Combine(Shared, hash)));
        Assert.Equal([log], (await RunAsync("b")).Detail.Log);
        Assert.Equal(Amount.None, (await Get<FileMover>().MoveAsync()).Files);
    }

    [Fact]
    public async Task Servers_that_start_together_keep_one_key()
    {
        await Task.WhenAll(Get<KeyStore>().AddAsync("one"), Get<KeyStore>().AddAsync("other"));
        Assert.Single(Get<KeyStore>().List());
        Time.Advance(TimeSpan.FromDays(88));
        await Get<KeyStore>().AddAsync("next");
        Assert.Contains("next", Get<KeyStore>().List());
    }

    protected static byte[] Noise(int length)
    {
        var bytes = new byte[length];
        new Random(1).NextBytes(bytes);
        return bytes;
    }
}
