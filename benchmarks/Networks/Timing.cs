namespace SpdBench.Benchmarks.Networks;

/// <summary>Processor time of the whole process, so that other work on the machine counts as little as it can.</summary>
internal static class Timing
{
    public static double Now => Environment.CpuUsage.TotalTime.TotalSeconds;

    /// <summary>The shortest of at least three calls, and of as many as fit in 0.3 s.</summary>
    public static double Seconds(Action action)
    {
        List<double> times = [];
        var until = Now + 0.3;
        while (times.Count < 3 || Now < until)
        {
            var started = Now;
            action();
            times.Add(Now - started);
        }

        return times.Min();
    }
}
