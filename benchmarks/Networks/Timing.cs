namespace SpdBench.Benchmarks.Networks;

/// <summary>Processor time of the whole process, so that other work on the machine counts as little as it can.</summary>
internal static class Timing
{
    public static double Now => Environment.CpuUsage.TotalTime.TotalSeconds;

    /// <summary>The shortest of as many calls as fit in 0.1 s, and of one at least.</summary>
    public static double Seconds(Action action)
    {
        var shortest = double.MaxValue;
        for (var until = Now + 0.1; Now < until;)
        {
            var started = Now;
            action();
            shortest = Math.Min(shortest, Now - started);
        }

        return shortest;
    }

    /// <summary>The shortest time of each of two actions. They take turns, so that both meet the same state of the machine.</summary>
    public static (double First, double Second) InTurn(Action first, Action second)
    {
        var rounds = Enumerable.Range(0, 5).Select(_ => (First: Seconds(first), Second: Seconds(second))).ToList();
        return (rounds.Min(round => round.First), rounds.Min(round => round.Second));
    }
}
