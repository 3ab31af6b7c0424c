using System.Diagnostics;

namespace SpdBench.Benchmarks.Sleep;

/// <summary>What this process has used since the meter was made.</summary>
internal sealed class Usage
{
    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly TimeSpan _processor = Environment.CpuUsage.TotalTime;

    public static double PeakMegabytes => Process.GetCurrentProcess().PeakWorkingSet64 / 1e6;

    public double Seconds => Stopwatch.GetElapsedTime(_start).TotalSeconds;

    /// <summary>Over all threads, the collector's and the compiler's too.</summary>
    public double ProcessorSeconds => (Environment.CpuUsage.TotalTime - _processor).TotalSeconds;
}
