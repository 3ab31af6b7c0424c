using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using SpdBench.Contracts;
using SpdBench.Models.Pipelines;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Scheduling;
using SpdBench.Worker.Hosting;

namespace SpdBench.Benchmarks.Cluster;

/// <summary>Workers of one slot that speak the real protocol, over one connection, and sleep in place of computing.</summary>
internal sealed class SimulatedWorkers(IHost client) : IDisposable
{
    /// <summary>Long enough that the scheduler never leases two runs together.</summary>
    private static readonly RunResult Result = new(new Dictionary<string, double> { ["accuracy"] = 0.5 }, 2, null, []);
    private static readonly byte[] Detail = PackedDetail.Pack(new RunDetail());

    private readonly IScheduler _scheduler = client.Services.GetRequiredService<IGrainFactory>().Scheduler();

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
        await _scheduler.WakeAsync();
        var (left, clock) = (runs, Stopwatch.StartNew());
        await WorkAsync(20, () => Interlocked.Decrement(ref left) >= 0, () => Task.CompletedTask);
        return runs / clock.Elapsed.TotalSeconds;
    }

    /// <summary>The part of their time that workers spend in runs, and not waiting for the scheduler. All start at once.</summary>
    public async Task<double> BusyShareAsync(int workers, TimeSpan run, TimeSpan span)
    {
        var (busyTicks, clock) = (0L, Stopwatch.StartNew());
        await WorkAsync(workers, () => clock.Elapsed < span, () =>
        {
            Interlocked.Add(ref busyTicks, Math.Clamp((span - clock.Elapsed).Ticks, 0, run.Ticks));
            return Task.Delay(run);
        });
        return (double)busyTicks / span.Ticks / workers;
    }

    public void Dispose() => client.Dispose();

    private Task WorkAsync(int workers, Func<bool> goOn, Func<Task> run) => Task.WhenAll(Enumerable.Range(0, workers).Select(async index =>
    {
        var info = new WorkerInfo($"simulated{index}", $"simulated{index}", "cpu", 1, 1) { Steps = StepCatalogue.All.ToDictionary(step => step.Name, step => step.Version) };
        var reporting = Task.CompletedTask;
        HeldRun[] held = [];
        using var timer = new PeriodicTimer(Contracts.Cluster.HeartbeatPeriod);
        var beating = BeatAsync();
        while (goOn())
        {
            Lease[] leases;
            while ((leases = await _scheduler.LeaseAsync(info.Id, null)) is [])
            {
            }

            held = [new(leases[0].RunId, leases[0].Attempt, leases[0].SweepId, leases[0].Label)];
            await run();
            await reporting;
            reporting = _scheduler.ReportAsync([new(leases[0].RunId, leases[0].Attempt, Ending.Succeeded) { Result = Result, Detail = Detail }]);
        }

        await reporting;
        timer.Dispose();
        await beating;

        async Task BeatAsync()
        {
            do
            {
                await _scheduler.HeartbeatAsync(info, held);
            }
            while (await timer.WaitForNextTickAsync());
        }
    }));
}
