using Microsoft.EntityFrameworkCore;
using SpdBench.Harness;
using SpdBench.Inputs;
using SpdBench.Storage.Files;
using SpdBench.Storage.Housekeeping;
using SpdBench.Storage.Ledger;
using SpdBench.Sweeps.Plans;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Storage.Tests;

public sealed class SqliteStoreAccidentTests() : StoreAccidentTests(null)
{
    [Fact]
    public async Task A_home_that_is_reached_through_a_link_is_the_same_home()
    {
        await Get<StoreChoice>().ChooseAsync(Store);
        using var elsewhere = new TempFolder();
        var link = Directory.CreateSymbolicLink(Path.Combine(elsewhere.Path, "link"), Home.Folder);
        using var choice = new StoreChoice(Database, new Home(link.FullName));

        Assert.Null(await Record.ExceptionAsync(() => choice.VerifyAsync()));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Gc_leaves_a_data_folder_that_may_be_another_databases(bool isStore)
    {
        var theirs = Directory.CreateDirectory(isStore ? Home.Data.Folder : Store).FullName;
        var file = Path.Combine(theirs, new string('b', 64));
        await File.WriteAllTextAsync(file, "their only copy");
        if (isStore)
        {
            await File.WriteAllTextAsync(Path.Combine(theirs, StoreMark.OwnerName), "another database");
        }
        else
        {
            Directory.CreateSymbolicLink(Home.Data.Folder, theirs);
            await Assert.ThrowsAsync<InputException>(() => Get<StoreChoice>().ChooseAsync(theirs));
        }

        await Get<GarbageCollector>().CollectAsync(dryRun: false);

        Assert.True(File.Exists(file));
    }
}

public sealed class PostgresStoreAccidentTests(Postgres server) : StoreAccidentTests(server)
{
    [Fact]
    public async Task A_data_set_that_the_store_has_lost_is_restored_by_adding_it_again()
    {
        await Get<StoreChoice>().ChooseAsync(Store);
        var datasets = Get<DatasetStore>();
        Task<DatasetRecord> AddAsync() => datasets.RegisterAsync(
            Home.Data.Add(file => file.WriteByte(7)), "mine", new DatasetSummary("vectors", [1], 1), [], true, default);
        var hash = (await AddAsync()).Hash;
        File.Delete(Path.Combine(Store, hash));
        File.Delete(Home.Data.PathOf(hash));
        Assert.Null(await datasets.FindStoredAsync(hash, default));
        Assert.Equal(["mine"], (await Get<LostFiles>().CheckAsync(reopen: false)).Datasets);

        await AddAsync();

        Assert.Equal([7], await File.ReadAllBytesAsync(Path.Combine(Store, hash)));
    }
}

/// <summary>What operators do to a file store by mistake, and the ways back.</summary>
public abstract class StoreAccidentTests(Postgres server) : StoreTest(server)
{
    protected string Store => Path.Combine(Home.Folder, "store");

    [Fact]
    public async Task A_copy_of_the_store_is_taken_only_when_it_is_whole()
    {
        var (_, hash) = await LargeResultAsync();
        var copy = Directory.CreateDirectory(Store + "2").FullName;
        File.Copy(Path.Combine(Store, StoreMark.OwnerName), Path.Combine(copy, StoreMark.OwnerName));

        var error = await Assert.ThrowsAsync<InputException>(() => Get<StoreChoice>().ChooseAsync(copy));
        File.Copy(Path.Combine(Store, hash), Path.Combine(copy, hash));

        Assert.Contains("not a whole copy", error.Message);
        Assert.Empty(await Get<StoreChoice>().ChooseAsync(copy));
    }

    [Fact]
    public async Task A_restored_database_deletes_nothing_that_its_original_may_need()
    {
        var (_, hash) = await LargeResultAsync();
        var mark = Path.Combine(Store, StoreMark.OwnerName);
        await File.WriteAllTextAsync(mark, $"{(await File.ReadAllTextAsync(mark)).Split(' ')[0]} the-original");
        Assert.Contains("takes over", (await Get<StoreChoice>().ChooseAsync(Store)).Single());
        await Database.WriteAsync(db => db.RunDetails.ExecuteDeleteAsync());
        var own = await StoreAsync([1]);
        Time.Advance(TimeSpan.FromHours(1));

        await Get<GarbageCollector>().CollectAsync(dryRun: false);
        Assert.True(File.Exists(Path.Combine(Store, hash)));
        Assert.False(File.Exists(Path.Combine(Store, own)));

        File.Delete(Path.Combine(Store, StoreMark.InheritedName));
        await Get<GarbageCollector>().CollectAsync(dryRun: false);
        Assert.False(File.Exists(Path.Combine(Store, hash)));
    }

    [Fact]
    public async Task After_the_store_is_gone_for_good_its_results_are_found_and_computed_again()
    {
        var (sweep, _) = await LargeResultAsync();
        Assert.Empty((await Get<LostFiles>().CheckAsync(reopen: true)).Runs);
        Directory.Delete(Store, recursive: true);

        // A store that is merely away must not cost a result.
        await Assert.ThrowsAsync<IOException>(() => Get<LostFiles>().CheckAsync(reopen: true));
        await Assert.ThrowsAsync<InputException>(() => Get<StoreChoice>().ChooseAsync(Store));
        Assert.Contains("lacks 1", (await Get<StoreChoice>().ChooseAsync(Store, isNew: true)).Single());
        Assert.Contains("run a", (await Assert.ThrowsAsync<FileNotFoundException>(() => RunAsync("a"))).Message);
        Assert.Equal(["a"], (await Get<LostFiles>().CheckAsync(reopen: false)).Runs);
        Assert.Equal(RunState.Succeeded, (await RunsAsync(sweep)).Single().State);

        Assert.Equal(1, (await Get<LostFiles>().CheckAsync(reopen: true)).Reopened);
        Assert.Equal(RunState.Failed, (await RunsAsync(sweep)).Single().State);
        await ApplyAsync(sweep, SweepAction.Retry);
        await EndAsync(Success("a", (await ClaimAsync("a", sweep)).Attempt));

        Assert.Equal(["attempt 2"], (await RunAsync("a")).Detail.Log);
        var after = await SweepAsync(sweep);
        Assert.Equal((1, 0, 10), (after.Succeeded, after.Failed, after.Seconds));
    }

    private async Task<(string Sweep, string Hash)> LargeResultAsync()
    {
        await Get<StoreChoice>().ChooseAsync(Store);
        var sweep = await SubmitAsync(Plan("a"));
        await ClaimAsync("a", sweep);
        var hash = await StoreAsync(Success("a", 1).Detail);
        await EndAsync(Success("a", 1) with { Detail = null, DetailFile = hash });
        return (sweep, hash);
    }
}
