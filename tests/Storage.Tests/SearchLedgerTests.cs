using Microsoft.EntityFrameworkCore;
using SpdBench.Harness;
using SpdBench.Planning.Searches;
using SpdBench.Planning.Tests;
using SpdBench.Storage.Files;
using SpdBench.Storage.Housekeeping;
using SpdBench.Storage.Ledger;
using SpdBench.Storage.Searches;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Plans;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Scheduling;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Storage.Tests;

public sealed class SqliteSearchLedgerTests() : SearchLedgerTests(null);

public sealed class PostgresSearchLedgerTests(Postgres server) : SearchLedgerTests(server);

/// <summary>Real plans and steps; the test stands in for the workers, and scores a run by its learning rate.</summary>
public abstract class SearchLedgerTests(Postgres server) : StoreTest(server)
{
    private const string Three = "space: {spdnet.lr: [0.1, 0.3, 0.2]}";
    private const string Halved = Three + ", halving: {resource: spdnet.epochs, min: 6}";

    [Fact]
    public async Task The_winners_runs_wait_for_it_and_a_second_sweep_reuses_everything()
    {
        var sweep = await SubmitSearchAsync(Three);
        Assert.Empty(await Get<RunLedger>().PeekAsync(sweep, 100));
        Assert.Equal("running: 2 queued, 0 succeeded, 0 failed, 3 to come", await CountsAsync(sweep));

        await AdvanceAsync();
        Assert.Equal("running: 5 queued, 0 succeeded, 0 failed, 0 to come", await CountsAsync(sweep));
        Assert.Equal(5, await FinishAsync(sweep));
        Assert.Equal("completed: 0 queued, 5 succeeded, 0 failed, 0 to come", await CountsAsync(sweep));
        Assert.Equal([0.3, 0.3], await TestedAsync(sweep));

        var second = await SubmitSearchAsync(Three);
        Assert.Equal(0, await FinishAsync(second));
        Assert.Equal(SweepState.Completed, (await SweepAsync(second)).State);
        Assert.All(await RunsAsync(second), run => Assert.True(run.Reused));
        await using var db = Database.Open();
        Assert.Equal(5, await db.Runs.CountAsync());
    }

    [Fact]
    public async Task A_step_taken_twice_at_once_is_stored_once()
    {
        var sweep = await SubmitSearchAsync(Three);
        var search = await Get<SearchLedger>().LoadAsync((await Get<SearchLedger>().DueAsync()).Single());
        var step = new SearchPlanner().Advance(search.Plan, search.Report, search.Ended);
        await Get<SearchLedger>().StoreAsync(search, step);
        await FinishAsync(sweep, only: run => RateOf(run) != 0.2);
        var before = Json.Write(await SearchAsync(sweep));

        await Get<SearchLedger>().StoreAsync(search, step);
        Assert.Equal(before, Json.Write(await SearchAsync(sweep)));
        Assert.Equal(5, (await RunsAsync(sweep)).Count);
    }

    [Theory]
    [InlineData(SweepAction.Pause)]
    [InlineData(SweepAction.Cancel)]
    public async Task A_stopped_search_takes_no_steps_and_goes_on_when_resumed(SweepAction action)
    {
        var sweep = await SubmitSearchAsync(Halved);
        await ApplyAsync(sweep, action);
        Assert.Empty(await Get<SearchLedger>().DueAsync());
        await ApplyAsync(sweep, SweepAction.Resume);
        await AdvanceAsync();
        await ApplyAsync(sweep, action);

        // Another sweep does the first one's trials meanwhile.
        await FinishAsync(await SubmitSearchAsync(Halved));
        Assert.False((await SearchAsync(sweep)).Finished);
        await ApplyAsync(sweep, SweepAction.Resume);
        Assert.Equal(0, await FinishAsync(sweep));
        Assert.Equal("completed: 0 queued, 6 succeeded, 0 failed, 0 to come", await CountsAsync(sweep));
        Assert.Empty(await CheckpointsAsync());
    }

    [Fact]
    public async Task A_retried_trial_can_take_the_win_even_while_the_old_winner_trains()
    {
        var sweep = await SubmitSearchAsync(Three);
        await FinishAsync(sweep, only: run => run.Trial is not null, fails: run => RateOf(run) == 0.3);
        Assert.Equal("""{"spdnet.lr":0.2}""", (await SearchAsync(sweep)).Best.ToJsonString());
        var training = (await Get<RunLedger>().PeekAsync(sweep, 1)).Single();
        await ClaimAsync(training.RunId, sweep);

        await ApplyAsync(sweep, SweepAction.Retry);
        await FinishAsync(sweep);
        await EndAsync(Success(training.RunId, 1, 0.2));
        Assert.Equal("running: 0 queued, 5 succeeded, 0 failed, 0 to come", await CountsAsync(sweep));

        await FinishAsync(sweep);
        Assert.Equal("completed: 0 queued, 5 succeeded, 0 failed, 0 to come", await CountsAsync(sweep));
        Assert.Equal([0.3, 0.3], await TestedAsync(sweep));
        Assert.Empty(await Get<RunLedger>().OpenLeasesAsync());
    }

    [Fact]
    public async Task If_every_candidate_fails_so_do_the_winners_runs_until_a_retry()
    {
        var sweep = await SubmitSearchAsync(Three);
        await FinishAsync(sweep, fails: _ => true);
        Assert.Equal("completed: 0 queued, 0 succeeded, 5 failed, 0 to come", await CountsAsync(sweep));
        Assert.Equal("Every candidate of the search failed. The first, spdnet.lr=0.1: broke down", (await RunsAsync(sweep))[0].Error);

        Assert.Equal(sweep, await SubmitSearchAsync(Three, resume: true));
        Assert.Equal(0, await FinishAsync(sweep));
        Assert.Equal("completed: 0 queued, 0 succeeded, 5 failed, 0 to come", await CountsAsync(sweep));

        await ApplyAsync(sweep, SweepAction.Retry);
        Assert.Equal(5, await FinishAsync(sweep));
        Assert.Equal([0.3, 0.3], await TestedAsync(sweep));
    }

    [Fact]
    public async Task A_checkpoint_is_kept_only_while_its_trial_may_be_promoted()
    {
        var sweep = await SubmitSearchAsync(Halved);
        await FinishAsync(sweep, only: run => RateOf(run) != 0.2);
        Assert.Equal([3], await CheckpointsAsync());

        await FinishAsync(sweep, only: run => RateOf(run) == 0.2);
        var promoted = (await Get<RunLedger>().PeekAsync(sweep, 100)).Single();
        var claimed = await ClaimAsync(promoted.RunId, sweep);
        Assert.Equal([3], await CheckpointsAsync());
        Assert.Equal([3], await ReadAsync(claimed.Checkpoint));

        await EndAsync(Success(promoted.RunId, claimed.Attempt));
        Assert.Empty(await CheckpointsAsync());
    }

    [Fact]
    public async Task Gc_spares_a_search_that_may_go_on_and_takes_the_checkpoints_of_a_cancelled_one()
    {
        var sweep = await SubmitSearchAsync(Halved);
        await FinishAsync(sweep, only: run => RateOf(run) != 0.2);
        await ApplyAsync(sweep, SweepAction.Pause);
        var spared = await Get<GarbageCollector>().CollectAsync(dryRun: false);
        Assert.Equal(0, spared.Runs);
        Assert.Equal([3], await CheckpointsAsync());

        await ApplyAsync(sweep, SweepAction.Cancel);
        Assert.Equal(1, (await Get<GarbageCollector>().CollectAsync(dryRun: true)).Files.Count);
        await Get<GarbageCollector>().CollectAsync(dryRun: false);
        Assert.Empty(await CheckpointsAsync());

        await ApplyAsync(sweep, SweepAction.Resume);
        await FinishAsync(sweep);
        Assert.Equal([0.3, 0.3], await TestedAsync(sweep));
    }

    [Fact]
    public async Task Deleting_a_sweep_leaves_what_another_search_shares_and_at_last_nothing()
    {
        var first = await SubmitSearchAsync(Halved);
        var second = await SubmitSearchAsync(Halved);
        await FinishAsync(first, only: run => RateOf(run) != 0.2);
        var loaded = await Get<SearchLedger>().LoadAsync($"{first}-0");

        await Get<Deletions>().DeleteSweepAsync(first, dryRun: false);
        Assert.False(await Get<SearchLedger>().StoreAsync(loaded, new SearchPlanner().Advance(loaded.Plan, loaded.Report, loaded.Ended)));
        await Get<GarbageCollector>().CollectAsync(dryRun: false);
        Assert.Contains((byte)3, await CheckpointsAsync());

        Assert.Equal(1, await FinishAsync(second, only: run => RateOf(run) == 0.2));
        Assert.Equal([3], await CheckpointsAsync());
        await Get<Deletions>().DeleteSweepAsync(second, dryRun: false);
        Assert.Empty(await CheckpointsAsync());
        await using var db = Database.Open();
        Assert.Equal(0, await db.Searches.CountAsync() + await db.SweepRuns.CountAsync() + await db.Runs.CountAsync() + await db.Jobs.CountAsync());
    }

    private static double RateOf(JobSpec job) => (double)job.Pipeline[0].Parameters["lr"];

    private async Task<string> SubmitSearchAsync(string keys, bool resume = false)
    {
        using var planner = new Planner();
        var plan = await planner.PlanAsync($$"""
            datasets: [{name: A, source: synthetic/spd, generator: {samples: 40, classes: 2, channels: 4} }]
            protocol: {kind: holdout, split_seed: 1}
            seeds: [3, 4]
            configs: [{pipeline: [spdnet: {epochs: 18}], search: { {{keys}} } }]
            """);
        var data = await planner.FindDatasetAsync(plan.Outline.Datasets[0].Hash, default);
        Home.Data.Add(file => file.Write(File.ReadAllBytes(data.Path)));
        await Get<DatasetStore>().RegisterAsync(data.Hash, "A", data.Summary, [], takeOver: true, default);
        return await SubmitAsync(plan, resume);
    }

    private async Task AdvanceAsync()
    {
        var ledger = Get<SearchLedger>();
        while (await ledger.DueAsync() is [var id, ..])
        {
            var search = await ledger.LoadAsync(id);
            await ledger.StoreAsync(search, new SearchPlanner().Advance(search.Plan, search.Report, search.Ended));
        }
    }

    /// <summary>Does queued runs until there are none, and gives their number.</summary>
    private async Task<int> FinishAsync(string sweep, Func<JobSpec, bool> only = null, Func<JobSpec, bool> fails = null)
    {
        for (var done = 0; ; done++)
        {
            await AdvanceAsync();
            var queued = await Get<RunLedger>().PeekAsync(sweep, 100);
            var jobs = (await Get<RunLedger>().JobsAsync([.. queued.Select(run => run.JobId)])).ToDictionary(job => job.Key, job => Json.Read<JobSpec>(job.Value));
            if (queued.Find(run => only?.Invoke(jobs[run.JobId]) != false) is not { } next)
            {
                return done;
            }

            var job = jobs[next.JobId];
            var attempt = (await ClaimAsync(next.RunId, sweep)).Attempt;
            if (job.Trial?.StopAfter is not null)
            {
                await CheckpointAsync(next.RunId, attempt, (byte)Math.Round(10 * RateOf(job)));
            }

            await EndAsync(fails?.Invoke(job) == true ? new Outcome(next.RunId, attempt, Ending.Failed) { Error = "broke down" } : Success(next.RunId, attempt, RateOf(job)));
        }
    }

    /// <summary>The content of every stored checkpoint, once those that nothing refers to are deleted.</summary>
    private async Task<List<byte>> CheckpointsAsync()
    {
        await Get<FileCollector>().CollectAsync(default);
        await using var db = Database.Open();
        var hashes = await db.Files.Select(file => file.Hash).Where(hash => !db.Datasets.Any(data => data.Hash == hash)).ToListAsync();
        return [.. (await Task.WhenAll(hashes.Select(ReadAsync))).Select(content => content.Single()).Order()];
    }

    private async Task<string> CountsAsync(string id)
    {
        var sweep = await SweepAsync(id);
        return $"{Json.Word(sweep.State)}: {sweep.Queued} queued, {sweep.Succeeded} succeeded, {sweep.Failed} failed, {sweep.RunsToCome} to come";
    }

    private async Task<IEnumerable<double>> TestedAsync(string sweep) =>
        (await RunsAsync(sweep)).Where(run => run is { Trial: null, State: RunState.Succeeded }).Select(run => run.Metrics["accuracy"]);

    private async Task<SearchReport> SearchAsync(string sweep) => (await Get<SearchQueries>().RefreshAsync(sweep, [], -1, default)).Single();
}
