using SpdBench.Harness;
using SpdBench.Storage.Files;
using SpdBench.Storage.Housekeeping;
using SpdBench.Storage.Ledger;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Plans;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Storage.Tests;

public sealed class SqliteHousekeepingTests() : HousekeepingTests(null);

public sealed class PostgresHousekeepingTests(Postgres server) : HousekeepingTests(server)
{
    [Fact]
    public async Task The_data_of_a_SQLite_database_in_the_same_home_are_left_alone()
    {
        await File.WriteAllTextAsync(Home.SqliteFile, "");
        var theirs = Home.Data.Add(file => file.WriteByte(1));
        await Get<GarbageCollector>().CollectAsync(dryRun: false);
        Assert.True(Home.Data.Contains(theirs));
    }
}

public abstract class HousekeepingTests(Postgres server) : StoreTest(server)
{
    private Deletions Deletions => Get<Deletions>();

    [Fact]
    public async Task A_deleted_sweep_takes_its_own_runs_and_harms_none_that_is_shared_or_under_way()
    {
        var doomed = await SubmitAsync(Plan([.. Ids("many", 1200), "own", "busy", "done", "running"]));
        var other = await SubmitAsync(Plan("done", "running"));
        foreach (var id in new[] { "own", "busy", "done", "running" })
        {
            await ClaimAsync(id, doomed);
        }

        var predictions = await StoreAsync([1]);
        var state = await CheckpointAsync("running", 1, state: 2);
        await EndAsync(Success("own", 1) with { Detail = null, DetailFile = predictions }, Success("done", 1));
        Assert.Contains("under way", (await Assert.ThrowsAsync<ConflictException>(() => Deletions.DeleteSweepAsync(doomed, dryRun: false))).Message);
        await EndAsync(new Outcome("busy", 1, Ending.HandedBack));

        Assert.Contains("1,202 of its 1,204 runs", (await Deletions.DeleteSweepAsync(doomed, dryRun: true)).Summary);
        Assert.NotNull(await SweepAsync(doomed));
        await Deletions.DeleteSweepAsync(doomed, dryRun: false);

        await using var db = Database.Open();
        Assert.Null(await Deletions.DeleteSweepAsync(doomed, dryRun: false));
        Assert.Equal(["done", "running"], db.Runs.Select(run => run.Id).Order());
        Assert.Equal(["done", "running"], db.Attempts.Select(attempt => attempt.RunId).Order());
        await Assert.ThrowsAsync<FileNotFoundException>(() => ReadAsync(predictions));
        Assert.Equal([2], await ReadAsync(state));
        await EndAsync(Success("running", 1), Success("busy", 1));
        Assert.Equal(SweepState.Completed, (await SweepAsync(other)).State);
        Assert.Equal(["attempt 1"], (await RunAsync("done")).Detail.Log);

        await Deletions.DeleteSweepAsync(other, dryRun: false);
        Assert.Equal(
            0, db.Runs.Count() + db.Jobs.Count() + db.RunDetails.Count() + db.SweepRuns.Count() + db.Files.Count());
    }

    [Fact]
    public async Task A_deletion_that_was_cut_short_disturbs_nothing_and_gc_finishes_it()
    {
        var doomed = await SubmitAsync(Plan("own", "shared"));
        var other = await SubmitAsync(Plan("shared"));
        await Database.WriteAsync(db => Task.FromResult(db.Remove(db.Sweeps.Single(sweep => sweep.Id == doomed))));

        Assert.Null(await ClaimAsync("own", doomed));
        await EndAsync(Success("shared", (await ClaimAsync("shared", other)).Attempt));
        Assert.Equal(1, (await Get<GarbageCollector>().CollectAsync(dryRun: false)).Runs);
        Assert.Equal(RunState.Succeeded, (await RunsAsync(other)).Single().State);
    }

    [Fact]
    public async Task Gc_frees_the_checkpoints_of_cancelled_runs_and_a_server_does_after_a_week()
    {
        var sweeps = new Dictionary<string, string>();
        var states = new Dictionary<string, string>();
        foreach (var (index, name) in new[] { "old", "recent", "paused", "wanted" }.Index())
        {
            await ClaimAsync(name, sweeps[name] = await SubmitAsync(Plan(name)));
            states[name] = await CheckpointAsync(name, 1, (byte)index);
            await EndAsync(new Outcome(name, 1, Ending.HandedBack));
            await ApplyAsync(sweeps[name], name == "paused" ? SweepAction.Pause : SweepAction.Cancel);
            Time.Advance(TimeSpan.FromDays(name == "old" ? 8 : 0));
        }

        await SubmitAsync(Plan("wanted"));
        await Get<GarbageCollector>().TidyAsync(default);
        await Assert.ThrowsAsync<FileNotFoundException>(() => ReadAsync(states["old"]));

        Assert.Equal(new(1, 1), (await Get<GarbageCollector>().CollectAsync(dryRun: true)).Files);
        Assert.Contains(new SpaceUse("checkpoints", 3, 3), (await Get<SpaceQueries>().MeasureAsync()).Uses);
        Assert.Equal(new(1, 1), (await Get<GarbageCollector>().CollectAsync(dryRun: false)).Files);
        Assert.Equal([[2], [3]], [await ReadAsync(states["paused"]), await ReadAsync(states["wanted"])]);
        await ApplyAsync(sweeps["recent"], SweepAction.Resume);
        Assert.Null((await ClaimAsync("recent", sweeps["recent"])).Checkpoint);
    }

    [Fact]
    public async Task Gc_takes_old_strays_and_broken_uploads_and_nothing_else_in_the_folder()
    {
        var shared = Path.Combine(Home.Folder, "shared");
        await Get<StoreChoice>().ChooseAsync(shared);
        string[] old = [Path.Combine(shared, new string('a', 64)), Path.Combine(shared, $"{Guid.NewGuid():N}.partial"), Get<IncomingFiles>().PathOf("x", new string('a', 64))];
        string[] kept = [Path.Combine(shared, new string('b', 64)), Path.Combine(shared, "notes.txt"), Path.Combine(shared, "mine.partial")];
        Array.ForEach([.. old, .. kept], path => File.WriteAllText(path, "x"));
        File.SetLastWriteTimeUtc(kept[0], Time.GetUtcNow().UtcDateTime);

        var foreseen = await Get<GarbageCollector>().CollectAsync(dryRun: true);
        Assert.All(old, path => Assert.True(File.Exists(path)));
        Assert.Equal(foreseen with { DryRun = false }, await Get<GarbageCollector>().CollectAsync(dryRun: false));
        Assert.Equal(kept, old.Concat(kept).Where(File.Exists));
    }

    [Fact]
    public async Task A_data_set_goes_with_its_last_name_unless_a_sweep_uses_it()
    {
        var hash = Home.Data.Add(file => file.WriteByte(1));
        foreach (var name in new[] { "one", "two" })
        {
            await Get<DatasetStore>()
                .RegisterAsync(hash, name, new DatasetSummary("vectors", [1], 1), [], takeOver: true, default);
        }

        var used = new OutlineDataset { Name = "one", Hash = hash, Samples = 1, Classes = [], Protocol = [], Metrics = [], Configs = [] };
        var plan = Plan("a") with { Outline = new() { Name = "test", Datasets = [used] } };
        var sweep = await SubmitAsync(plan);

        Assert.Contains("another name", (await Deletions.DeleteDatasetAsync("one", dryRun: false)).Summary);
        Assert.Contains(sweep, (await Assert.ThrowsAsync<ConflictException>(() => Deletions.DeleteDatasetAsync("two", dryRun: false))).Message);
        await Deletions.DeleteSweepAsync(sweep, dryRun: false);
        Assert.Equal([1], await ReadAsync(hash));
        Assert.Null(await Deletions.DeleteDatasetAsync(hash[..4], dryRun: false));
        await Deletions.DeleteDatasetAsync(hash[..12], dryRun: false);

        await Assert.ThrowsAsync<FileNotFoundException>(() => ReadAsync(hash));
        await Assert.ThrowsAsync<ConflictException>(() => SubmitAsync(plan));
    }
}
