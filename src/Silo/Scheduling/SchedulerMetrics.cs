using System.Diagnostics.Metrics;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Silo.Scheduling;

/// <summary>The scheduler's instruments. They move on the server that hosts it, so add them up over servers.</summary>
public sealed class SchedulerMetrics
{
    public const string MeterName = "SpdBench";

    private static readonly TimeSpan Stale = TimeSpan.FromSeconds(10);

    private readonly TimeProvider _time;
    private readonly Counter<long> _attempts;
    private readonly Counter<long> _expired;
    private readonly Histogram<double> _seconds;
    private Reading? _latest;

    public SchedulerMetrics(IMeterFactory meters, TimeProvider time)
    {
        _time = time;
        var meter = meters.Create(MeterName);
        _attempts = meter.CreateCounter<long>("spdbench.attempts", description: "Attempts that ended, by how.");
        _expired = meter.CreateCounter<long>("spdbench.leases.expired", description: "Leases that ran out without a heartbeat.");
        _seconds = meter.CreateHistogram(
            "spdbench.run.duration",
            "s",
            "Time to fit and predict.",
            tags: null,
            new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.01, 0.1, 1, 10, 60, 600, 3600, 36000] });
        meter.CreateObservableGauge(
            "spdbench.queue.depth",
            () => Current?.Queued ?? 0,
            description: "Queued runs of sweeps that are not paused.");
        meter.CreateObservableGauge("spdbench.runs.running", () => Current?.Running ?? 0, description: "Runs under lease.");
        meter.CreateObservableGauge("spdbench.workers", () => Current?.Workers ?? 0, description: "Workers that are alive.");
    }

    private Reading? Current => _latest is { } reading && _time.GetElapsedTime(reading.Taken) < Stale ? reading : null;

    internal void Observe(long queued, int running, int workers)
    {
        _latest = new Reading(queued, running, workers, _time.GetTimestamp());

        // A counter that has never moved is not exported, and an alert could not tell it from a missing one.
        _expired.Add(0);
    }

    internal void Record(Outcome outcome)
    {
        _attempts.Add(1, KeyValuePair.Create<string, object?>("ending", outcome.Ending.ToString()));
        _expired.Add(outcome.Ending == Ending.Lost ? 1 : 0);
        if (outcome.Result is { } result)
        {
            _seconds.Record(result.Seconds);
        }
    }

    private sealed record Reading(long Queued, int Running, int Workers, long Taken);
}
