using System.Diagnostics;

namespace SpdBench.Datasets.Loading;

/// <summary>Passes on a line of progress every few seconds, and none for work that is over sooner.</summary>
internal sealed class ProgressLines(LoadContext context)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(3);

    private readonly Stopwatch _sinceLast = Stopwatch.StartNew();

    public void Report(string line)
    {
        if (_sinceLast.Elapsed >= Interval)
        {
            context.Progress?.Invoke(line);
            _sinceLast.Restart();
        }
    }
}
