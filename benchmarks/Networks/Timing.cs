using System.Diagnostics;

namespace SpdBench.Benchmarks.Networks;

internal static class Timing
{
    /// <summary>The median of at least five calls, and of as many as fit in 0.3 s.</summary>
    public static double Seconds(Action action)
    {
        List<double> times = [];
        for (var total = Stopwatch.StartNew(); times.Count < 5 || total.ElapsedMilliseconds < 300;)
        {
            var started = Stopwatch.GetTimestamp();
            action();
            times.Add((double)(Stopwatch.GetTimestamp() - started) / Stopwatch.Frequency);
        }

        return times.Order().ElementAt(times.Count / 2);
    }
}
