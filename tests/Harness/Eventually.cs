using System.Diagnostics;

namespace SpdBench.Harness;

public static class Eventually
{
    /// <summary>Waits for another process to bring something about.</summary>
    public static async Task TrueAsync(Func<Task<bool>> condition, Func<string> awaited, double seconds = 120)
    {
        for (var start = Stopwatch.GetTimestamp(); !await condition(); await Task.Delay(50))
        {
            if (Stopwatch.GetElapsedTime(start).TotalSeconds > seconds)
            {
                throw new TimeoutException($"Waited {seconds} s for {awaited()}");
            }
        }
    }
}
