using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using SpdBench.Contracts;
using SpdBench.Contracts.Transfer;
using SpdBench.Models.Pipelines;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Scheduling;
using SpdBench.Worker.Hosting;
using SpdBench.Worker.Transfer;

namespace SpdBench.Benchmarks.Cluster;

/// <summary>Workers that speak the real protocol, over one connection, and sleep in place of computing.</summary>
internal sealed class SimulatedWorkers(IHost client) : IDisposable
{
    /// <summary>Long enough that the scheduler never leases two runs together.</summary>
    private static readonly RunResult Result = new(new Dictionary<string, double> { ["accuracy"] = 0.5 }, 2, null, []);
    private static readonly byte[] Detail = PackedDetail.Pack(new RunDetail());

    private readonly string _name = Guid.NewGuid().ToString("N")[..8];
    private readonly IGrainFactory _grains = client.Services.GetRequiredService<IGrainFactory>();

    private IScheduler Scheduler => _grains.Scheduler();

    public static async Task<SimulatedWorkers> ConnectAsync(string gateway)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddClusterClient(GatewayList.Parse(gateway), null);
        var client = builder.Build();
        await client.StartAsync();
        return new(client);
    }

    /// <summary>Runs a second, for 20 workers whose runs take no time.</summary>
    public async Task<double> DispatchRateAsync(int runs)
    {
        await Scheduler.WakeAsync();
        var left = runs;
        return runs / await Measure.SecondsAsync(
            () => WorkAsync(20, () => Interlocked.Decrement(ref left) >= 0, (_, _) => Task.CompletedTask));
    }

    /// <summary>The part of their time that workers spend in runs, and not waiting for the scheduler. All start at once.</summary>
    public async Task<double> BusyShareAsync(int workers, TimeSpan run, TimeSpan span)
    {
        var busyTicks = 0L;
        var clock = Stopwatch.StartNew();
        await WorkAsync(workers, () => clock.Elapsed < span, (_, _) =>
        {
            Interlocked.Add(ref busyTicks, Math.Clamp((span - clock.Elapsed).Ticks, 0, run.Ticks));
            return Task.Delay(run);
        });
        return (double)busyTicks / span.Ticks / workers;
    }

    /// <summary>The milliseconds that one worker waits for each lease, with runs of 20 ms.</summary>
    public async Task<List<double>> LeaseTimesAsync(Task until)
    {
        var times = new List<double>();
        await WorkAsync(1, () => !until.IsCompleted, (_, waited) =>
        {
            times.Add(waited.TotalMilliseconds);
            return Task.Delay(20);
        });
        return times;
    }

    /// <summary>Gives each worker one run, in which it sends checkpoints one after another.</summary>
    public Task SendCheckpointsAsync(int workers, int checkpoints, Func<VariedContent> make)
    {
        var files = client.Services.GetRequiredService<IFileServer>();
        var left = workers;
        return WorkAsync(workers, () => Interlocked.Decrement(ref left) >= 0, async (lease, _) =>
        {
            for (var index = 0; index < checkpoints; index++)
            {
                await using var content = make();
                await files.SendAsync(
                    new Upload(lease.RunId, content.Hash, content.Length), content, CancellationToken.None);
                if (!await _grains.Files().CommitCheckpointAsync(lease.RunId, lease.Attempt, content.Hash))
                {
                    throw new InvalidOperationException("A lease was lost while its checkpoint was sent.");
                }
            }
        });
    }

    /// <summary>Workers that ask for work and are given none.</summary>
    public Task WaitAsync(int workers, int slots, int asking, TimeSpan span)
    {
        var clock = Stopwatch.StartNew();
        return Task.WhenAll(Enumerable.Range(0, workers).Select(async index =>
        {
            var info = Declare(index, slots);
            await Task.Delay(Contracts.Cluster.HeartbeatPeriod * index / workers);
            await WhileBeatingAsync(info, () => [], () => Task.WhenAll(Enumerable.Range(0, asking).Select(async _ =>
            {
                while (clock.Elapsed < span)
                {
                    await Scheduler.LeaseAsync(info.Id, null);
                }
            })));
        }));
    }

    public void Dispose() => client.Dispose();

    private WorkerInfo Declare(int index, int slots) => new($"{_name}-{index}", $"simulated{index}", "cpu", slots, 1)
    {
        Protocol = Contracts.Cluster.Protocol,
        Steps = StepCatalogue.All.ToDictionary(step => step.Name, step => step.Version),
    };

    /// <param name="run">Takes a lease, and how long that was waited for.</param>
    private Task WorkAsync(int workers, Func<bool> goOn, Func<Lease, TimeSpan, Task> run) =>
        Task.WhenAll(Enumerable.Range(0, workers).Select(index =>
        {
            var info = Declare(index, slots: 1);
            HeldRun[] held = [];
            return WhileBeatingAsync(info, () => held, async () =>
            {
                var reporting = Task.CompletedTask;
                while (goOn())
                {
                    var asked = Stopwatch.GetTimestamp();
                    var lease = await LeaseAsync(info);
                    held = [new(lease.RunId, lease.Attempt, lease.SweepId, lease.Label)];
                    await run(lease, Stopwatch.GetElapsedTime(asked));
                    await reporting;
                    reporting = Scheduler.ReportAsync(
                        [new(lease.RunId, lease.Attempt, Ending.Succeeded) { Result = Result, Detail = Detail }]);
                }

                await reporting;
            });
        }));

    private async Task<Lease> LeaseAsync(WorkerInfo worker)
    {
        while (true)
        {
            if (await Scheduler.LeaseAsync(worker.Id, null) is [var lease, ..])
            {
                return lease;
            }
        }
    }

    private async Task WhileBeatingAsync(WorkerInfo worker, Func<HeldRun[]> held, Func<Task> work)
    {
        using var timer = new PeriodicTimer(Contracts.Cluster.HeartbeatPeriod);
        var beating = BeatAsync();
        await work();
        timer.Dispose();
        await beating;

        async Task BeatAsync()
        {
            do
            {
                await Scheduler.HeartbeatAsync(worker, held());
            }
            while (await timer.WaitForNextTickAsync());
        }
    }
}
