using Microsoft.Extensions.Logging.Abstractions;
using SpdBench.Harness;
using SpdBench.Storage.Ledger;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Storage.Tests;

public sealed class SqliteLedgerTests() : LedgerTests(null);

public sealed class PostgresLedgerTests(Postgres server) : LedgerTests(server);

public abstract class LedgerTests(Postgres server) : StoreTest(server)
{
    [Fact]
    public async Task A_result_is_written_once_however_often_it_is_reported()
    {
        var sweep = await SubmitAsync(Plan("a"));
        await ClaimAsync("a", sweep);
        await EndAsync(Success("a", 1, 0.75), Success("a", 1, 0.1));
        await EndAsync(Success("a", 1, 0.2), new Outcome("a", 1, Ending.Lost));

        var stored = await SweepAsync(sweep);
        Assert.Equal((SweepState.Completed, 1, 0, 10.0), (stored.State, stored.Succeeded, stored.Running, stored.Seconds));
        Assert.Equal(0.75, (await RunsAsync(sweep)).Single().Metrics["accuracy"]);
    }

    [Fact]
    public async Task A_run_declared_lost_still_has_its_result_taken()
    {
        var sweep = await SubmitAsync(Plan("a"));
        await ClaimAsync("a", sweep);
        await EndAsync(new Outcome("a", 1, Ending.Lost));
        Assert.Equal(2, (await ClaimAsync("a", sweep)).Attempt);
        await EndAsync(Success("a", 1));
        await EndAsync(Success("a", 2));

        var run = await RunAsync("a");
        Assert.Equal([Ending.Succeeded, Ending.Superseded], run.Attempts.Select(attempt => attempt.Ending.Value));
        Assert.Equal(["attempt 1"], run.Detail.Log);
    }

    [Fact]
    public async Task Only_one_of_many_servers_claims_a_run()
    {
        var sweep = await SubmitAsync(Plan("a"));
        var answers = await Task.WhenAll(Ids("server", 6).Select(name => Task.Run(async () =>
        {
            using var own = Home.OpenDatabase(Connection);
            return (await new RunLedger(own, Get<Housekeeping.FileCollector>(), Time, NullLogger<RunLedger>.Instance).ExchangeAsync([], [new Claim("a", sweep, name, name)]))[0];
        })));
        Assert.Single(answers, answer => answer is not null);
    }

    [Fact]
    public async Task Losses_are_retried_a_bounded_number_of_times_and_hand_backs_are_not_counted()
    {
        var sweep = await SubmitAsync(Plan("a"));
        Ending[] endings = [.. Enumerable.Repeat(Ending.HandedBack, 6), Ending.Lost, Ending.Crashed, Ending.Lost, Ending.Crashed, Ending.Lost];
        foreach (var ending in endings)
        {
            await EndAsync(new Outcome("a", (await ClaimAsync("a", sweep)).Attempt, ending) { Error = "gone\0" });
        }

        Assert.Null(await ClaimAsync("a", sweep));
        Assert.StartsWith("Given up after 5 attempts", (await RunsAsync(sweep)).Single().Error);
    }

    [Fact]
    public async Task A_numerical_failure_is_reused_until_a_retry_is_asked_for()
    {
        var first = await SubmitAsync(Plan("a"));
        await ClaimAsync("a", first);
        await EndAsync(new Outcome("a", 1, Ending.Failed) { Error = "NaN" });

        var second = await SubmitAsync(Plan("a"));
        Assert.Equal((RunState.Failed, true, "NaN"), (await RunsAsync(second)).Select(run => (run.State, run.Reused, run.Error)).Single());
        await ApplyAsync(second, SweepAction.Retry);
        await EndAsync(Success("a", (await ClaimAsync("a", second)).Attempt));
        Assert.Equal((1, 1), ((await SweepAsync(first)).Succeeded, (await SweepAsync(second)).Succeeded));
    }

    [Fact]
    public async Task Two_sweeps_share_a_run_and_cancelling_one_leaves_it_to_the_other()
    {
        var (first, second) = (await SubmitAsync(Plan("shared", "own")), await SubmitAsync(Plan("shared")));
        await ClaimAsync("shared", first);
        await ClaimAsync("own", first);
        Assert.Null(await ClaimAsync("shared", second));

        await ApplyAsync(first, SweepAction.Cancel);
        var stop = await Get<RunLedger>().ReadoptAsync("worker", [new("shared", 1, first, ""), new("own", 1, first, "")]);
        Assert.Equal("own", stop.Single().RunId);

        await EndAsync(Success("shared", 1));
        Assert.Equal((SweepState.Cancelled, SweepState.Completed), ((await SweepAsync(first)).State, (await SweepAsync(second)).State));
        await ApplyAsync(first, SweepAction.Resume);
        Assert.Equal([RunState.Succeeded, RunState.Queued], (await RunsAsync(first)).Select(run => run.State));
    }

    [Fact]
    public async Task A_worker_back_from_silence_is_told_to_stop_a_run_that_was_cancelled_meanwhile()
    {
        var sweep = await SubmitAsync(Plan("a"));
        await ClaimAsync("a", sweep);
        await EndAsync(new Outcome("a", 1, Ending.Lost));
        await ApplyAsync(sweep, SweepAction.Cancel);
        Assert.Single(await Get<RunLedger>().ReadoptAsync("worker", [new("a", 1, sweep, "")]));
    }

    [Fact]
    public async Task A_run_that_saves_progress_between_losses_is_never_given_up()
    {
        var sweep = await SubmitAsync(Plan("a"));
        for (var attempt = 1; attempt <= 2 * RunLedger.MaxLosses; attempt++)
        {
            await ClaimAsync("a", sweep);
            await CheckpointAsync("a", attempt, state: (byte)attempt);
            await EndAsync(new Outcome("a", attempt, Ending.Lost));
        }

        Assert.Equal(RunState.Queued, (await RunsAsync(sweep)).Single().State);
    }

    [Fact]
    public async Task A_time_limit_fails_a_run_only_in_the_sweeps_that_set_it()
    {
        var hasty = await SubmitAsync(Plan("a") with { Needs = new() { TimeLimitSeconds = 5 } });
        var patient = await SubmitAsync(Plan("a"));
        await ClaimAsync("a", hasty);
        await EndAsync(new Outcome("a", 1, Ending.TimedOut) { TimeLimitSeconds = 5, Error = "too slow" });
        Assert.Equal((1, 1), ((await SweepAsync(hasty)).Failed, (await SweepAsync(patient)).Queued));
    }

    [Fact]
    public async Task An_idempotency_key_gives_the_first_sweep_or_a_conflict()
    {
        var intake = Get<SweepIntake>();
        var first = await intake.SubmitAsync(new Submission(Plan("a"), "", "key"));
        Assert.Equal((first.Id, false), await intake.SubmitAsync(new Submission(Plan("a"), "", "key")));
        await Assert.ThrowsAsync<ConflictException>(() => intake.SubmitAsync(new Submission(Plan("b"), "", "key")));
    }

    [Fact]
    public async Task After_any_history_a_sweeps_counts_agree_with_its_runs_and_it_can_be_finished()
    {
        var random = new Random(7);
        var ids = Ids("run", 8);
        var sweeps = new List<string>();
        var attempts = new List<(string Run, int Number)>();
        for (var step = 0; step < 250; step++)
        {
            var choice = sweeps.Count == 0 ? 0 : random.Next(40);
            if (choice < 2)
            {
                sweeps.Add(await SubmitAsync(Plan(random.GetItems(ids, 4)) with { Needs = new() { TimeLimitSeconds = random.Next(1, 4) } }, resume: choice == 1));
            }
            else if (choice < 9)
            {
                await ApplyAsync(sweeps[random.Next(sweeps.Count)], (SweepAction)random.Next(4));
            }
            else if (ids[random.Next(ids.Length)] is var run && choice < 27 && await ClaimAsync(run, sweeps[random.Next(sweeps.Count)]) is { } claimed)
            {
                attempts.Add((run, claimed.Attempt));
            }
            else if (choice >= 27 && attempts.Count > 0 && attempts[^random.Next(1, Math.Min(4, attempts.Count) + 1)] is var (ended, number))
            {
                await EndAsync(choice == 39 ? Success(ended, number) : new Outcome(ended, number, (Ending)random.Next(1, 6)) { TimeLimitSeconds = 2 });
            }
        }

        await EndAsync([.. attempts.Select(attempt => new Outcome(attempt.Run, attempt.Number, Ending.HandedBack))]);
        foreach (var id in sweeps)
        {
            var (sweep, runs) = (await SweepAsync(id), await RunsAsync(id));
            Assert.Equal(Enum.GetValues<RunState>().Select(state => runs.Count(run => run.State == state)), [sweep.Queued, 0, sweep.Succeeded, sweep.Failed, sweep.Cancelled]);

            await ApplyAsync(id, SweepAction.Resume);
            await ApplyAsync(id, SweepAction.Retry);
            while (await Get<RunLedger>().PeekAsync(id, 1) is [var next])
            {
                await EndAsync(Success(next.RunId, (await ClaimAsync(next.RunId, id)).Attempt));
            }

            Assert.Equal((SweepState.Completed, 4), ((await SweepAsync(id)).State, (await SweepAsync(id)).Succeeded));
        }
    }
}
