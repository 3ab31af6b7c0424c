using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging.Abstractions;
using SpdBench.Silo.Scheduling;
using SpdBench.Storage.Ledger;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Storage.Tests;

/// <summary>The scheduler on a real database and a clock that the test moves. Each call gets one thread at a time, as in a grain.</summary>
public sealed class DispatcherTests() : StoreTest(null)
{
    private static readonly WorkerInfo Cpu = new("cpu", "cpu", "cpu", 8, 10);
    private static readonly WorkerInfo Gpu = new("gpu", "gpu", "cuda:0", 8, 10);

    private readonly TaskFactory _turns = new(new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler);
    private Dispatcher _dispatcher;

    [Fact]
    public async Task Sweeps_share_slots_equally_below_one_of_higher_priority()
    {
        await SubmitAsync(Plan(Ids("big", 50)));
        await SubmitAsync(Plan(Ids("small", 5)));
        await SubmitAsync(Plan(Ids("urgent", 2)) with { Priority = 1 });
        Assert.Equal(["urgent0", "urgent1", "big0", "small0", "big1", "small1"], (await TakeAsync(Cpu, 6)).Select(lease => lease.RunId));
    }

    [Fact]
    public async Task A_run_goes_only_to_a_worker_with_its_device_and_memory_to_spare()
    {
        await SubmitAsync(Plan(Ids("run", 5)) with { Needs = new() { Device = "cuda", MemoryBytes = 4 } });
        Assert.Empty(await TakeAsync(Cpu, 1));
        Assert.Equal(2, (await TakeAsync(Gpu, 3)).Count);
    }

    [Fact]
    public async Task A_run_of_several_threads_holds_a_slot_for_each()
    {
        await SubmitAsync(Plan(Ids("wide", 2)) with { Needs = new() { Cpus = 3 }, Priority = 1 });
        await SubmitAsync(Plan(Ids("narrow", 9)));
        Assert.Equal([3, 3, 1, 1], (await TakeAsync(Cpu, 8)).Select(lease => lease.Cpus));
    }

    [Fact]
    public async Task A_run_of_several_threads_waits_for_its_slots_and_is_not_overtaken()
    {
        await SubmitAsync(Plan(Ids("narrow", 20)));
        var running = await TakeAsync(Cpu, 2);
        await SubmitAsync(Plan("wide") with { Needs = new() { Cpus = 7 } });
        Assert.Empty(await TakeAsync(Cpu, 1));
        await CallAsync(dispatcher => dispatcher.ReportAsync([Success(running[0].RunId, 1, seconds: 60)]));
        Assert.Equal("wide", (await TakeAsync(Cpu, 1)).Single().RunId);
    }

    [Theory]
    [InlineData(null, true)]
    [InlineData("it is large", false)]
    public async Task A_lease_says_whether_the_sweep_itself_asked_for_the_gpu(string reason, bool demanded)
    {
        await SubmitAsync(Plan("run") with { Needs = new() { Device = "cuda", DeviceReason = reason } });
        Assert.Equal(demanded, (await TakeAsync(Gpu, 1)).Single().DemandsGpu);
    }

    [Fact]
    public async Task A_paused_sweep_gets_no_slots_until_it_is_resumed()
    {
        var sweep = await SubmitAsync(Plan(Ids("run", 3)));
        await TakeAsync(Cpu, 1);
        await ApplyAsync(sweep, SweepAction.Pause);
        Assert.Empty(await TakeAsync(Cpu, 1));
        await ApplyAsync(sweep, SweepAction.Resume);
        Assert.Equal("run1", (await TakeAsync(Cpu, 1)).Single().RunId);
    }

    [Fact]
    public async Task Heartbeats_keep_a_lease_and_silence_ends_it_within_30_seconds()
    {
        var sweep = await SubmitAsync(Plan("kept", "dropped"));
        var (kept, dropped) = ((await TakeAsync(Cpu, 1)).Single(), (await TakeAsync(Gpu, 1)).Single());
        await PassAsync(15, kept);
        Assert.Equal(2, (await SweepAsync(sweep)).Running);
        await PassAsync(10, kept);
        Assert.Equal([null, Ending.Lost], new[] { await RunAsync("kept"), await RunAsync("dropped") }.Select(run => run.Attempts.Single().Ending));

        // Back from a freeze, its worker carries on with the same attempt.
        Assert.Empty(await CallAsync(dispatcher => dispatcher.HeartbeatAsync(Gpu, [Held(dropped)])));
        Assert.Equal(2, (await SweepAsync(sweep)).Running);
    }

    [Fact]
    public async Task A_new_scheduler_takes_over_the_leases_and_one_that_was_frozen_blames_no_worker()
    {
        var sweep = await SubmitAsync(Plan("a", "b"));
        await TakeAsync(Cpu, 1);
        _dispatcher = null;
        Assert.Equal("b", (await TakeAsync(Gpu, 2)).Single().RunId);

        Time.Advance(TimeSpan.FromMinutes(5));
        await PassAsync(1);
        Assert.Equal(2, (await SweepAsync(sweep)).Running);
        await PassAsync(25);
        Assert.Equal(2, (await SweepAsync(sweep)).Queued);
    }

    [Fact]
    public async Task A_run_that_crashed_is_kept_for_another_worker_if_there_is_one()
    {
        async Task<string> CrashAsync(WorkerInfo worker)
        {
            var lease = (await TakeAsync(worker, 1)).Single();
            await CallAsync(dispatcher => dispatcher.ReportAsync([new(lease.RunId, lease.Attempt, Ending.Crashed)]));
            return lease.RunId;
        }

        await SubmitAsync(Plan("a", "b"));
        await CallAsync(dispatcher => dispatcher.HeartbeatAsync(Cpu, []));
        Assert.Equal(["a", "b"], [await CrashAsync(Gpu), await CrashAsync(Gpu)]);
        Assert.Empty(await TakeAsync(Gpu, 1));
        Assert.Equal(["a", "a"], [await CrashAsync(Cpu), await CrashAsync(Gpu)]);
    }

    [Fact]
    public async Task A_paused_sweeps_run_keeps_its_memory()
    {
        var paused = await SubmitAsync(Plan("a", "b") with { Needs = new() { MemoryBytes = 7 } });
        await TakeAsync(Cpu, 1);
        await ApplyAsync(paused, SweepAction.Pause);
        await SubmitAsync(Plan("c") with { Needs = new() { MemoryBytes = 7 } });
        Assert.Empty(await TakeAsync(Cpu, 1));
    }

    [Fact]
    public async Task Runs_that_proved_short_are_leased_together()
    {
        await SubmitAsync(Plan(Ids("run", 100)));
        var first = (await TakeAsync(Cpu, 1)).Single();
        await CallAsync(dispatcher => dispatcher.ReportAsync([Success(first.RunId, 1, seconds: 1.0 / 32)]));
        Assert.Equal(8, (await TakeAsync(Cpu, 1)).Count);
    }

    [Fact]
    public async Task Slots_that_were_found_no_work_get_some_when_there_is()
    {
        await CallAsync(dispatcher => dispatcher.HeartbeatAsync(Cpu, []));
        var waiting = await _turns.StartNew(
            () => Enumerable.Range(0, 3).Select(_ => Current.LeaseAsync(Cpu.Id, null)).ToArray());
        await CallAsync(dispatcher => dispatcher.TickAsync());
        await SubmitAsync(Plan("a", "b") with { Needs = new() { MemoryBytes = 7 } });
        await CallAsync(dispatcher => dispatcher.TickAsync());
        Assert.Equal([true, false, false], waiting.Select(answer => answer.IsCompleted));

        // Without a tick: the report frees the memory.
        await CallAsync(dispatcher => dispatcher.ReportAsync([Success("a", 1)]));
        Assert.Equal("b", (await waiting[1].WaitAsync(TimeSpan.FromMinutes(1))).Single().RunId);
    }

    [Fact]
    public void A_worker_of_another_release_is_told_which_side_to_upgrade()
    {
        var releases = new ReleaseCheck(NullLogger<ReleaseCheck>.Instance);
        releases.Admit(Gpu with { Protocol = Contracts.Cluster.Protocol });
        Assert.Contains("Upgrade the server", Assert.Throws<InvalidOperationException>(() => releases.Admit(Cpu with { Protocol = 999 })).Message);
        Assert.Throws<InvalidOperationException>(() => releases.Admit(Cpu with { Id = "old" }));
        Assert.Contains(
            "Upgrade the worker", Assert.Throws<InvalidOperationException>(() => releases.Admit("old")).Message);
    }

    private static HeldRun Held(Lease lease) => new(lease.RunId, lease.Attempt, lease.SweepId, lease.Label);

    private Dispatcher Current => _dispatcher ??= new(Get<RunLedger>(), Time, new(), new SchedulerMetrics(Get<IMeterFactory>(), Time), NullLogger<Dispatcher>.Instance);

    private Task<T> CallAsync<T>(Func<Dispatcher, Task<T>> call) => _turns.StartNew(() => call(Current)).Unwrap();

    private Task CallAsync(Func<Dispatcher, Task> call) => _turns.StartNew(() => call(Current)).Unwrap();

    /// <summary>What some slots of a worker are given, each waiting until it is answered.</summary>
    private async Task<List<Lease>> TakeAsync(WorkerInfo worker, int slots)
    {
        await CallAsync(dispatcher => dispatcher.HeartbeatAsync(worker, []));
        var leases = new List<Lease>();
        for (var slot = 0; slot < slots; slot++)
        {
            await CallAsync(dispatcher => dispatcher.TickAsync());
            var answer = await _turns.StartNew(() => Current.LeaseAsync(worker.Id, null));
            await CallAsync(dispatcher => dispatcher.TickAsync());
            await PassAsync(answer.IsCompleted ? 0 : 5);
            leases.AddRange(await answer);
        }

        return leases;
    }

    private async Task PassAsync(int seconds, params Lease[] renewed)
    {
        for (var second = 0; second < seconds; second++)
        {
            Time.Advance(TimeSpan.FromSeconds(1));
            await CallAsync(dispatcher => dispatcher.HeartbeatAsync(Cpu, [.. renewed.Select(Held)]));
            await CallAsync(dispatcher => dispatcher.TickAsync());
        }
    }
}
